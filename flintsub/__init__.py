"""Smooth, prove and evaluate univariate subdivision schemes in exact rational arithmetic.

The public names are those in `__all__`, here and in `catalog`, `limits`, `paper` and
`strategies`. Every other module is private.
"""

from flintsub import catalog, limits, paper
from flintsub._version import __version__ as __version__
from flintsub.algebra.interval import Interval
from flintsub.algebra.symbol import Symbol
from flintsub.checker.chain import Verification
from flintsub.errors import (
    ConditionError,
    DivisionError,
    FlintsubError,
    InputError,
    LimitError,
    VerificationError,
)
from flintsub.evaluation.limit import Limit, limit
from flintsub.evaluation.refinement import convert_data, refine
from flintsub.evaluation.samples import Samples
from flintsub.families.member import Member, read_family
from flintsub.families.run import family
from flintsub.families.summary import save_summary
from flintsub.formats.data import load_data
from flintsub.formats.documents import verify
from flintsub.formats.reading import load, parse
from flintsub.formats.writing import export, save
from flintsub.jsr.radius import joint_spectral_radius
from flintsub.mask import Mask
from flintsub.plotting.families import plot_family
from flintsub.plotting.functions import plot_curve, plot_limit, plot_smoothing
from flintsub.regularity.report import Regularity, regularity
from flintsub.smoothing.compact import Shortening, shorten
from flintsub.smoothing.procedure import SmoothingStep, smooth, smoothing_steps

__all__ = [
    "ConditionError",
    "DivisionError",
    "FlintsubError",
    "InputError",
    "Interval",
    "Limit",
    "LimitError",
    "Mask",
    "Member",
    "Regularity",
    "Samples",
    "Shortening",
    "SmoothingStep",
    "Symbol",
    "Verification",
    "VerificationError",
    "catalog",
    "convert_data",
    "export",
    "family",
    "joint_spectral_radius",
    "limit",
    "limits",
    "load",
    "load_data",
    "paper",
    "parse",
    "plot_curve",
    "plot_family",
    "plot_limit",
    "plot_smoothing",
    "read_family",
    "refine",
    "regularity",
    "save",
    "save_summary",
    "shorten",
    "smooth",
    "smoothing_steps",
    "verify",
]
