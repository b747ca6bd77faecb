"""Reads each archive that is named, with Python's zipfile. index.ts describes the output."""
import sys
import zipfile
import zlib

lines = []
for path in sys.argv[1:]:
    try:
        with zipfile.ZipFile(path) as archive:
            for entry in archive.infolist():
                size = crc = 0
                with archive.open(entry) as data:
                    while chunk := data.read(1 << 20):
                        size += len(chunk)
                        crc = zlib.crc32(chunk, crc)
                lines.append(f"{entry.filename.encode().hex()} {size} {crc}")
    except (zipfile.BadZipFile, zlib.error, EOFError):
        lines.append("refused")
    lines.append(".")
print("\n".join(lines))
