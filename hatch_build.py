"""Keep an editable install working in a folder such as C:\\Users\\Zoë.

It finds the kit by a .pth file that holds the folder's path. Python 3.11 reads that file in the
computer's local encoding, which on Windows is not UTF-8. So the path is spelled in ASCII.
"""

import base64
import hashlib
import re
import zipfile
from typing import Any

from hatchling.builders.hooks.plugin.interface import BuildHookInterface


class AsciiPath(BuildHookInterface):
    def finalize(self, version: str, build_data: dict[str, Any], artifact_path: str) -> None:
        if version != "editable" or self.root.isascii():  # editors understand only a plain path
            return
        with zipfile.ZipFile(artifact_path) as wheel:
            files = {name: wheel.read(name) for name in wheel.namelist()}
        [pth] = (name for name in files if name.endswith(".pth"))
        [record] = (name for name in files if name.endswith("/RECORD"))
        files[pth] = f"import sys; sys.path.append({self.root!a})\n".encode()
        digest = base64.urlsafe_b64encode(hashlib.sha256(files[pth]).digest()).decode().rstrip("=")
        row = f"{pth},sha256={digest},{len(files[pth])}"
        files[record] = re.sub(rb"(?m)^.*\.pth,.*$", row.encode(), files[record])
        with zipfile.ZipFile(artifact_path, "w") as wheel:
            for name, content in files.items():
                wheel.writestr(name, content)
