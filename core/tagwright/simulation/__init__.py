"""The loop with a simulated annotator, who answers from true tags."""

from tagwright.simulation.annotator import Point
from tagwright.simulation.curves import Curve, Results, Spread
from tagwright.simulation.plan import COSTS, Method, Plan
from tagwright.simulation.runs import simulate
from tagwright.simulation.task import Task, measures

__all__ = ["COSTS", "Curve", "Method", "Plan", "Point", "Results", "Spread", "Task", "measures", "simulate"]
