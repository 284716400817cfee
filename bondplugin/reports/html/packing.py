"""Bulk data inside the page. `unpack` in data.js is the other half."""

import base64
import gzip


def packed(content: bytes) -> str:
    return base64.b64encode(gzip.compress(content, compresslevel=6, mtime=0)).decode()
