"""Writing a set of files so that either all of them are replaced or none is.

A write goes in four steps:

1. Check that every target can be replaced.
2. Write the new files into a stage, which is a hidden folder beside the targets.
3. For each target, keep a backup in the stage, and then rename the new file over the target.
   A rename is a single step, so no reader sees half a file.
4. Remove the stage.

An error or an interrupt before step 3 changes nothing. During step 3 it puts the backups back.
A process that is killed outright cannot do that, and may leave some files new and some old,
though each is whole. The next run removes the stage that it left.

- `writing`: the entry points, and the four steps.
- `targets`: checking, backing up and replacing one file.
- `staging`: making stages, and removing abandoned ones.
- `locks`: the lock that keeps two runs out of one folder, and shows that a stage is in use.
- `csv_text`: the text of a CSV file that is safe to open in a spreadsheet.
"""

from nomogen.output.writing import check_writable, reserved, write_file, write_folder

__all__ = ["check_writable", "reserved", "write_file", "write_folder"]
