"""One round of learning: snapshot, tagger, predictions, queue. Shared by projects and the simulator."""

from tagwright.engine.learning import check_settings, learn
from tagwright.engine.model import DamagedModel, Model
from tagwright.engine.round import Round
from tagwright.engine.warming import kernels_ready, warm_up
from tagwright.selection.base import Pick
from tagwright.selection.cost import Costs, costs
from tagwright.selection.registry import STRATEGIES
from tagwright.taggers.registry import TAGGERS

__all__ = [
    "STRATEGIES",
    "TAGGERS",
    "Costs",
    "DamagedModel",
    "Model",
    "Pick",
    "Round",
    "check_settings",
    "costs",
    "kernels_ready",
    "learn",
    "warm_up",
]
