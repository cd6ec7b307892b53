"""Readers of binary formats, which run in a process of their own under a memory cap.

A failed allocation in native code aborts its process, and on a server every user would go with it.
This package imports nothing else of the project's, so that the process starts quickly.
"""
