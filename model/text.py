"""Turns a file's bytes into text, whichever program saved it."""

import json

from ninefold.model.errors import InputError


def decode(content: bytes) -> str:
    try:
        return content.decode(json.detect_encoding(content))
    except UnicodeDecodeError as error:
        raise InputError(f"byte {error.start} is not UTF-8 text") from error
