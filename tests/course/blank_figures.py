"""IPython runs this as nbval starts a lesson: a blank figure is then an error in its cell.

nbval cannot compare pictures, since their pixels differ from one machine to the next.
"""


def _watch_for_blank_figures():
    import numpy as np
    from IPython import get_ipython
    from matplotlib.figure import Figure

    class BlankFigure(Exception):
        pass

    def is_blank(figure, renderer):
        if hasattr(renderer, "buffer_rgba"):
            pixels = np.asarray(renderer.buffer_rgba()).view(np.uint32)
            if pixels.min() == pixels.max():
                return True
        panels = [ax for ax in figure.axes if ax.get_visible()]
        if not panels:
            return not figure.texts
        # A frame promises data. Without one, a panel may be a gap that is left on purpose.
        framed = [ax for ax in panels if ax.axison and ax.get_frame_on() and ax.patch.get_visible()]
        return not any(map(has_data, panels)) or not all(map(has_data, framed))

    def has_data(ax):
        points = [line.get_xydata() for line in ax.lines if line.get_visible()]
        for group in filter(lambda group: group.get_visible(), ax.collections):
            if len(group.get_offsets()):
                points += [path.vertices for path in group.get_paths()[:10]]
        others = [*ax.patches, *ax.images, *ax.texts, *ax.tables, *ax.artists]
        return any(np.isfinite(xy).all(axis=1).any() for xy in points) or any(
            artist.get_visible() for artist in others
        )

    def draw(figure, renderer):
        usual(figure, renderer)
        # Before saving, matplotlib measures a figure with a renderer that draws nothing.
        is_measuring = "draw_path" in vars(renderer)
        if not is_measuring and is_blank(figure, renderer):
            titles = [ax.get_title() or ax.get_title("left") for ax in figure.axes]
            error = BlankFigure(f"a panel shows nothing, in the figure with the titles {titles}")
            # Shown and not raised, since a widget would catch it.
            get_ipython().showtraceback((BlankFigure, error, None))

    if get_ipython():
        usual, Figure.draw = Figure.draw, draw


_watch_for_blank_figures()
