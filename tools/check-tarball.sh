#!/usr/bin/env bash
# Installs the built package outside the checkout, from its tarball, and runs `demo`, `verify` and `serve` there.
# As root it runs `serve` as an ordinary user too. With --git it installs from the checkout's git URL instead,
# and the ordinary user also runs `demo`.
set -euo pipefail
root=$(cd "$(dirname "$0")/.." && pwd)
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
chmod 755 "$work"
cd "$work"

if [ "${1:-}" = --git ]; then
  package="git+file://$root"
else
  package="$work/$(cd "$root" && npm pack --silent --ignore-scripts --pack-destination "$work" | tail -n 1)"
fi
echo '{ "private": true }' >package.json
npm install --silent --prefer-offline "$package"

cat >try.sh <<'TRY'
set -euo pipefail
cd "$(mktemp -d)"
trap 'rm -rf "$PWD"' EXIT
if [ -n "${2:-}" ]; then
  "$1" demo --out reports 2>progress >/dev/null || { cat progress; exit 1; }
  "$1" verify reports/session.pdf --trust reports/certificate.pem >/dev/null
fi
"$1" serve --port 0 >ready 2>log &
server=$!
for _ in $(seq 300); do grep -q 'is ready' ready && break; sleep 0.2; done
status=0
node -e 'for (const path of ["/healthz", "/"]) fetch(process.argv[1] + path).then((r) => r.ok || process.exit(1))' \
  "$(grep -om1 'http[^ ]*' ready)" || { status=1; cat log; }
kill "$server"
wait "$server"
[ "$status" = 0 ] && echo "The installed package works as $(id -un)"
TRY
command="$work/node_modules/.bin/ecall-interop"
bash try.sh "$command" demo
if [ "$(id -u)" = 0 ]; then
  # Node itself may be installed where only root can reach it.
  cp "$(command -v node)" node
  setpriv --reuid=nobody --regid="$(id -g nobody)" --clear-groups env HOME=/nonexistent PATH="$work:/usr/bin:/bin" bash try.sh "$command" "${1:+demo}"
fi
