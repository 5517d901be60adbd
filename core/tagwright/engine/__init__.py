"""One round of learning: snapshot, tagger, predictions, queue. Shared by projects and the simulator."""
