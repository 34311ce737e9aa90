"""Say why a plan leaves each quantity unserved."""

from optimizer.unserved.explain import explain_unserved
from optimizer.unserved.reasons import Reason, Unserved

__all__ = ["Reason", "Unserved", "explain_unserved"]
