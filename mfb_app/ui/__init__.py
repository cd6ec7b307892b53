"""The pages' frame, controls and state: the only package that imports streamlit."""
