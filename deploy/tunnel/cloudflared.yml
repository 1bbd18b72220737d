# /etc/cloudflared/config.yml. `cloudflared tunnel create NAME` prints the ID.
tunnel: TUNNEL_ID
credentials-file: /etc/cloudflared/TUNNEL_ID.json

# Every host goes to Queue Origin, which tells them apart. Name no app here:
# that would go around its gates.
ingress:
  - service: http://127.0.0.1:8080
