FROM python:3.11-slim

ENV PATH=/app/venv/bin:$PATH \
    HOME=/tmp \
    PYTHONDONTWRITEBYTECODE=1 \
    PYTHONUNBUFFERED=1 \
    OPENBLAS_NUM_THREADS=1 \
    MALLOC_ARENA_MAX=2
WORKDIR /app

COPY requirements.txt ./
RUN python -m venv venv && venv/bin/pip install --no-cache-dir -r requirements.txt

COPY .streamlit/config.toml .streamlit/
COPY app.py ./
COPY pages pages
COPY mfb_core mfb_core
COPY mfb_app mfb_app

USER 10001:10001
EXPOSE 8501
HEALTHCHECK --interval=30s --timeout=10s --start-period=30s \
    CMD ["python", "-m", "mfb_app.health", "8501"]
CMD ["python", "-m", "mfb_app", "app", "--host", "0.0.0.0", "--port", "8501", "--no-browser"]
