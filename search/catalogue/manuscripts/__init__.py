"""Claims that stand as comments in a LaTeX manuscript. TeX is never run.

`sources` opens the files, and `cursor` cuts them into tokens. `scanning` walks them as TeX would, with the help of
`macros`, `meanings`, `conditions` and `includes`. `outline` finds the theorems, `directives` reads the comments, and
`claims` makes a catalogue of them. `unread` trusts none of this, and searches the folder for what was missed.
"""
