#!/usr/bin/env bash
# Kills a batch at 100 seeded random moments. What was finished has to stay byte for byte, and every
# result and proof has to check. When the batch is complete, it starts afresh.
set -euo pipefail
shopt -s nullglob
mkdir set
for seed in $(seq 60); do kiln generate -n 40 --alpha 0.8 --seed "$seed" -o "set/$seed.txt"; done

check_all() {
    for result in out/*.json; do
        name=$(basename "$result" .json)
        kiln check "set/$name.txt" "$result" >/dev/null
        kiln-verify "set/$name.txt" "out/$name.proof" >/dev/null
    done
}

RANDOM=1
kills=0
echo "" >kept
while ((kills < 100)); do
    kiln batch set --out out --proof --quiet >/dev/null 2>&1 &
    sleep "0.0$((RANDOM % 80 + 10))"
    signal=$((RANDOM % 4 ? 9 : 15))
    kill "-$signal" $! 2>/dev/null || true
    status=0
    wait $! 2>/dev/null || status=$?
    [[ $(wc -w <kept) == 0 ]] || md5sum --check --quiet kept
    for result in out/*.json; do echo "$result" "${result%json}proof"; done | xargs -r md5sum >kept
    if ((status == 0)); then
        check_all
        rm -r out
        : >kept
    else
        kills=$((kills + 1))
    fi
done
kiln batch set --out out --proof --quiet | grep "60 optimal"
[[ ! -s kept ]] || md5sum --check --quiet kept
check_all
echo "$kills kills survived"
