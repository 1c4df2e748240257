#!/bin/sh
# Makes a cluster's token, passwords, authority and certificate. What exists is kept: delete tls.crt to renew it.
# Usage: deploy/make-secrets.sh [FOLDER]
set -eu
folder=${1:-$(dirname "$0")/secrets}
mkdir -p "$folder"
chmod 700 "$folder"
cd "$folder"

for name in token redis-password grafana-password; do
  [ -f "$name" ] || { secret=$(openssl rand -hex 32) && printf %s "$secret" > "$name"; }
done

certificate() {
  openssl req -x509 -newkey ec -pkeyopt ec_paramgen_curve:P-256 -noenc "$@"
}

[ -f ca.crt ] || certificate -days 3650 -subj /CN=lifetime-ca -addext basicConstraints=critical,CA:TRUE -keyout ca.key -out ca.crt
[ -f tls.crt ] || certificate -days 365 -subj /CN=lifetime -CA ca.crt -CAkey ca.key -keyout tls.key -out tls.crt \
  -addext basicConstraints=CA:FALSE -addext extendedKeyUsage=serverAuth,clientAuth -addext subjectAltName=DNS:lifetime,DNS:localhost

# Containers run as other users, and are handed single files. The folder's mode keeps everybody else out.
chmod 644 token redis-password grafana-password ca.crt tls.crt tls.key
echo "The secrets are in $folder."
