"""Find a model whose residuals pass the verdict."""
