"""Derivations that SymPy checks, the formula sheet, and the handout that holds both."""

from derive.derivations.catalogue import derivation_ids, get_derivation
from derive.derivations.formulas import formula_sheet
from derive.derivations.handout import notes
from derive.derivations.model import Derivation
from derive.derivations.printing import question_text, worked

__all__ = ["Derivation", "derivation_ids", "formula_sheet", "get_derivation", "notes", "question_text", "worked"]
