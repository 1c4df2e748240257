#!/bin/sh
# Makes a cluster's token, passwords, authority and certificate. What exists is kept: delete tls.crt to renew it.
# Usage: deploy/make-secrets.sh [FOLDER [HOST-NAME...]]
set -eu

fail() {
  echo "make-secrets.sh: $1" >&2
  exit 1
}

command -v openssl > /dev/null || fail "openssl is not on the PATH. Install OpenSSL 1.1.1 or later."
folder=${1:-$(dirname "$0")/secrets}
[ $# -eq 0 ] || shift
names=DNS:lifetime,DNS:localhost,IP:127.0.0.1
for host in "$@"; do
  case $host in
    "" | *[!A-Za-z0-9.*-]*) fail "'$host' is not a host name or an IPv4 address." ;;
    *[!0-9.]*) names=$names,DNS:$host ;;
    *) names=$names,IP:$host ;;
  esac
done

mkdir -p "$folder"
chmod 700 "$folder"
cd "$folder"

# Files are made here and moved when whole, so that a failure leaves nothing for the next run to keep.
work=$(mktemp -d work.XXXXXX)
trap 'rm -rf "$work"' EXIT

# The system's own configuration would add extensions that differ between versions.
# Strict clients, such as Python from 3.13, require the key usages and the key identifiers.
cat > "$work/config" << END
[req]
distinguished_name = subject
[subject]
[authority]
basicConstraints = critical, CA:TRUE
keyUsage = critical, keyCertSign, cRLSign
subjectKeyIdentifier = hash
[silo]
basicConstraints = critical, CA:FALSE
keyUsage = critical, digitalSignature
extendedKeyUsage = serverAuth, clientAuth
subjectKeyIdentifier = hash
authorityKeyIdentifier = keyid
subjectAltName = $names
END

run() {
  openssl "$@" 2> "$work/errors" ||
    fail "'openssl $1' failed in $folder, with $(openssl version): $(cat "$work/errors")"
}

new_key() {
  run genpkey -algorithm EC -pkeyopt ec_paramgen_curve:P-256 -pkeyopt ec_param_enc:named_curve -out "$1"
}

sign_authority() {
  run req -config "$work/config" -new -x509 -sha256 -days 3650 -subj /CN=lifetime-ca -extensions authority \
    -key "$1" -out "$work/ca.crt"
}

is_ours_without_key_usage() {
  text=$(run x509 -in ca.crt -noout -text) || exit 1
  [ -f ca.key ] &&
    echo "$text" | grep -q 'Subject: CN *= *lifetime-ca$' &&
    ! echo "$text" | grep -q 'X509v3 Key Usage'
}

for name in token redis-password grafana-password; do
  if [ ! -f "$name" ]; then
    secret=$(run rand -hex 32)
    printf %s "$secret" > "$name"
  fi
done

if [ ! -f ca.crt ]; then
  [ ! -f tls.crt ] || fail "$folder has tls.crt but no ca.crt. Put ca.crt back, or delete tls.crt for a new authority."
  new_key "$work/ca.key"
  sign_authority "$work/ca.key"
  mv "$work/ca.key" "$work/ca.crt" .
elif is_ours_without_key_usage; then
  sign_authority ca.key
  mv "$work/ca.crt" .
  echo "ca.crt had no key usage, and has been signed again with the same key. Give it to clients that refused it."
fi

if [ ! -f tls.crt ]; then
  [ -f ca.key ] || fail "$folder has no ca.key, with which to sign tls.crt."
  serial=$(run rand -hex 16)
  new_key "$work/tls.key"
  run req -config "$work/config" -new -subj /CN=lifetime -key "$work/tls.key" -out "$work/request"
  run x509 -req -in "$work/request" -sha256 -days 365 -CA ca.crt -CAkey ca.key -set_serial "0x$serial" \
    -extfile "$work/config" -extensions silo -out "$work/tls.crt"
  mv "$work/tls.key" "$work/tls.crt" .
elif [ $# -gt 0 ]; then
  echo "tls.crt is kept, with the names that it has. Delete it to have one with these."
fi

# Containers run as other users, and are handed single files. The folder's mode keeps everybody else out.
chmod 644 token redis-password grafana-password ca.crt tls.crt tls.key
echo "The secrets are in $folder."
