"""Extracts an archive here. zipfile sets no modes or times, so this applies those that it reads."""
import os
import stat
import sys
import time
import zipfile

with zipfile.ZipFile(sys.argv[1]) as archive:
    for info, path in [(info, archive.extract(info)) for info in archive.infolist()]:
        mode = info.external_attr >> 16
        # As pip does, it heeds no mode that lacks a type.
        if stat.S_ISREG(mode) or stat.S_ISDIR(mode):
            os.chmod(path, stat.S_IMODE(mode))
        os.utime(path, (time.mktime(info.date_time + (0, 0, -1)),) * 2)
