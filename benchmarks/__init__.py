"""Scripts that measure the product. Each rewrites its own tables in docs/."""
