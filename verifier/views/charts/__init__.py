"""Pictures. They are drawn from approximate values and decide nothing.

`schedules` rounds exact schedules to the plain numbers of `models`. `drawing` lays those out as
`scenes`, which is all that a writer of SVG, LaTeX, PNG or PDF has to know.
"""
