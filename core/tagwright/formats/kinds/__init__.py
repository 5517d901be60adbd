"""The formats, one module or package each. `registry` lists them."""
