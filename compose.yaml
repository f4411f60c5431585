services:
  tephra:
    build: .
    restart: unless-stopped
    init: true
    # Only this machine can reach it. Put a proxy with TLS in front: see docs/deploying.md.
    ports:
      - 127.0.0.1:7860:7860
    environment:
      TEPHRA_URL: ${TEPHRA_URL:-http://localhost:7860}
    volumes:
      - data:/data
    # Requests under way get 10 s to finish.
    stop_grace_period: 30s
    cap_drop: [ALL]
    security_opt: [no-new-privileges:true]

volumes:
  data:
