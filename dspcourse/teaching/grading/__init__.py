"""`dspcourse grade`. The command and the files that it writes are the interface; docs/grading.md describes them.

`_batch` drives a submission through the modules in this order:

    _files, _download, _systems     find it, and whose it is
    _submission, _choice            read its notebooks, and pick one
    _assignment, _restore           put the master's locked cells into that
    _kernel, _worker                run it
    _marking                        mark it
    _grades, _ledger                record the marks, with any that were changed by hand
    _feedback, _report, _gradebook  write the pages, and the file to upload
"""
