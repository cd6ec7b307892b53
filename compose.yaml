x-dashboard: &dashboard
  build: .
  read_only: true
  tmpfs:
    - /tmp
  cap_drop:
    - ALL
  security_opt:
    - no-new-privileges:true
  restart: unless-stopped
  # The dashboard keeps itself within four fifths of this, and within MFB_MAX_MEMORY_MB.
  mem_limit: ${MFB_CONTAINER_MEMORY:-5g}
  # Each is passed on only if it is set, in the shell or in .env. See docs/deployment.md.
  environment:
    - MFB_TICKERS
    - MFB_ALLOWED_USERS
    - MFB_DATA_DIR
    - MFB_MAX_FILE_MB
    - MFB_MAX_UNPACKED_MB
    - MFB_MAX_ROWS
    - MFB_MAX_COLUMNS
    - MFB_MAX_CELLS
    - MFB_MAX_MEMORY_MB
    - MFB_MAX_TICKERS
    - MFB_MAX_REPLICATIONS
    - STREAMLIT_SERVER_BASE_URL_PATH
    - STREAMLIT_SERVER_DISCONNECTED_SESSION_TTL
    - STREAMLIT_SERVER_XSRF_COOKIE_SAME_SITE
  # volumes:
  #   # For sign-in:
  #   - ./secrets.toml:/app/.streamlit/secrets.toml:ro
  #   # For a team's folder, with MFB_DATA_DIR=/data:
  #   - ./team:/data:ro

services:
  dashboard:
    <<: *dashboard
    ports:
      # For this machine, or a proxy on it. Use "8501:8501" to open it to the network.
      - "127.0.0.1:8501:8501"

  # Several replicas behind nginx, on port 8080: docker compose --profile replicas up --build proxy
  replica:
    <<: *dashboard
    profiles: [replicas]
    deploy:
      replicas: ${MFB_REPLICAS:-2}

  proxy:
    image: nginx:stable-alpine
    profiles: [replicas]
    depends_on:
      replica:
        condition: service_healthy
        restart: true
    ports:
      - "127.0.0.1:8080:8080"
    volumes:
      - ./deploy/nginx.conf:/etc/nginx/conf.d/default.conf:ro
    restart: unless-stopped
