"""How good the corpus is: the project's side of `tagwright.quality`. docs/quality.md describes it."""
