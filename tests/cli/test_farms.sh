#!/bin/sh
# The farm scripts make what one command would, whatever the names hold.
# shellcheck source=tests/cli/lib.sh
. "$(dirname "$0")/lib.sh"
tools=$TESTS/../tools
export PARALLEL_HOME="$scratch" PARALLEL='--jobs 2'

model="it's a {} \$model.frond"
printf 'map %s = s(0.5) t(%s)\n' a 0,0 b 0.5,0 c 0,0.5 >"$model"
ok render "$model" --size 64x48 -o whole.png
"$tools/farm-parallel" render 3 "a b.png" "$model" --size 64x48 || fail "farm-parallel failed"
expect_same whole.png "a b.png"
if "$tools/farm-parallel" render 2 no.png nonesuch 2>"$stderr"; then fail "a failed job passed"; fi
[ ! -e no.png ] || fail "a failed farm wrote a file"

# Jobs that run at once get different slots, and a later job takes one that has come free. Each of
# the first two waits here until the other has begun.
cat >slotted <<'END'
#!/bin/sh
echo "$FROND_JOB_SLOT" >>slots
until [ "$(wc -l <slots)" -ge 2 ]; do sleep 0.05; done
END
chmod +x slotted
FROND=$PWD/slotted "$tools/farm-parallel" film 5 5 %d.png fern || fail "farm-parallel failed"
expect_equal "$(wc -l <slots) $(sort -u slots | xargs)" "5 0 1"
expect_equal "$(find . -name '.frond-slots*')" ""

# This sbatch runs each job as it is submitted.
mkdir bin
cat >bin/sbatch <<'END'
#!/bin/sh
script=$(cat)
tasks=0
for option; do
    case $option in
    --array=0-*) tasks=$(seq 0 "${option#*0-}") ;;
    --array=*) tasks=$(echo "${option#*=}" | tr , ' ') ;;
    esac
done
echo "$*" >>submitted
for i in $tasks; do
    [ "$i" != "${LOST_TASK:-}" ] || exit 1
    SLURM_ARRAY_TASK_ID=$i sh -c "$script" || exit 1
done
echo "41;cluster"
END
chmod +x bin/sbatch
set -- "$tools/farm-slurm" render 3 "c d.png" "$model" --size 64x48
if LOST_TASK=1 PATH=$PWD/bin:$PATH "$@" >"$stdout"; then fail "a failed sbatch passed"; fi
PATH=$PWD/bin:$PATH "$@" >"$stdout"
grep -q -- '--array=1,2$' submitted || fail "a finished shard was drawn again"
expect_same whole.png "c d.png"
grep -q 'afterok:41 ' submitted || fail "the merge does not wait for the array"
expect_equal "$(find . -name '? ?.png.shards*')" ""

mkdir whole parallel slurm
set -- "$model" --size 32x24 --spp 2
ok film "$@" --frames 5 -o whole/%d.png
"$tools/farm-parallel" film 2 5 parallel/%d.png "$@" || fail "farm-parallel failed on a film"
PATH=$PWD/bin:$PATH "$tools/farm-slurm" film 3 5 slurm/%d.png "$@" >"$stdout"
for frame in 0 1 2 3 4; do
    expect_same whole/$frame.png parallel/$frame.png
    expect_same whole/$frame.png slurm/$frame.png
done
