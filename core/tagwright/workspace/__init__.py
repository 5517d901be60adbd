"""The parts behind Project: each joins the store with the formats or the engine for one job."""
