"""The lesson builder's first address, which the manual of an earlier release gives."""

import runpy

if __name__ == "__main__":
    runpy.run_module("notebooks.source.builder", run_name="__main__")
