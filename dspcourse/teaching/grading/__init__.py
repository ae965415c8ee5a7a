"""`dspcourse grade`. The command and the files that it writes are the interface; docs/grading.md describes them.

`batch` drives a submission through the modules in this order:

    files, download, platforms          find it, and whose it is
    student_notebook, choose_notebook   read its notebooks, and pick one
    assignment, restore                 put the master's locked cells into that
    kernel, worker                      run it
    marking, flags, forbidden_calls     mark it
    records, store, entry               record the attempt, beside what was entered by hand
    grades, feedback, report            write the CSV and the pages
    gradebook, feedback_zip             write the files to upload
"""
