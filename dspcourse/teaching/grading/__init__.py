"""`dspcourse grade`. The command and its CSV are the interface; docs/instructors.md describes both.

A submission passes through the modules in this order, driven by `_batch`:
`_download` finds it, `_submission` reads it, `_assignment` puts the master's tests into it, `_kernel` runs it,
`_marking` marks it, and `_gradebook` and `_feedback` write the result.
"""
