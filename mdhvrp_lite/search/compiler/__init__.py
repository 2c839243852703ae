"""How numba is made to compile quickly, and only once. No lesson needs anything in here.

dispatcher.py     a kernel's first call: it is loaded, or waited for, or compiled
cache.py          where machine code is kept between runs
lean.py           numba's pipeline, without the work that it repeats
crossing.py       arguments and results, converted so that Ctrl-C cannot crash
by_reference.py   a tuple of arrays that kernels pass as one pointer
"""
