#!/bin/sh
# Posts a document and its files with curl 7.76 or later, and prints the verdict.
#
#   sh post.sh DOCUMENT.json [FILE...]      exit 0 pass, 1 fail, 2 error, 3 undecided
#
# To post again after an error and have the unit stored once, set LIMITLINE_IDEMPOTENCY_KEY to the
# key that the error names.
set -u

[ $# -gt 0 ] || { echo "Name a document." >&2; exit 2; }
document=$1
shift
for file; do
    shift
    set -- "$@" --form "$(basename "$file")=@\"$file\""
done

reply=$(mktemp) || exit 2
trap 'rm -f "$reply"' EXIT
key=${LIMITLINE_IDEMPOTENCY_KEY:-$(od -An -N16 -tx1 /dev/urandom | tr -d ' ')}

# Each of curl's retries carries the same Idempotency-Key, so the unit is stored once.
curl --silent --show-error --fail-with-body --retry 5 --retry-connrefused --max-time 60 \
    --header "Authorization: Bearer ${LIMITLINE_KEY:-}" \
    --header "Idempotency-Key: $key" \
    --form "document=@\"$document\"" "$@" --output "$reply" \
    "${LIMITLINE_URL:-http://127.0.0.1:8000}/v1/evaluations" || {
    cat "$reply" >&2
    printf '\nNo verdict. To try again, set LIMITLINE_IDEMPOTENCY_KEY=%s\n' "$key" >&2
    exit 2
}
cat "$reply"

# A failing unit is HTTP 201 too: the verdict decides. With jq, this is `jq -r .verdict`.
case $(sed -n 's/^{[^{]*"verdict":"\([a-z]*\)".*/\1/p' "$reply") in
pass) exit 0 ;;
fail) exit 1 ;;
incomplete | inconclusive) exit 3 ;;
*) exit 2 ;;
esac
