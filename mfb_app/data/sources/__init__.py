"""Where data come from: files, tickers, examples, Python objects and simulations."""
