"""Ways to spoil a certificate."""

from fractions import Fraction

import pytest

import flintsub as fs


def places(value, path=()):
    """The paths to all values inside a JSON document."""
    if path:
        yield path
    if isinstance(value, (dict, list)):
        for key in value if isinstance(value, dict) else range(len(value)):
            yield from places(value[key], (*path, key))


def holder_of(document, path):
    for key in path[:-1]:
        document = document[key]
    return document


def numbers_in(document):
    return [
        path for path in places(document) if isinstance(holder_of(document, path)[path[-1]], str)
    ]


def add(document, path, amount):
    holder = holder_of(document, path)
    holder[path[-1]] = str(Fraction(holder[path[-1]]) + amount)


def rejected(certificate, message=None):
    with pytest.raises(fs.VerificationError, match=message):
        fs.verify(certificate)
