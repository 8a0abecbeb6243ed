# shellcheck shell=bash
# What test_docs.c puts before each `sh` block of the manual, so that it runs in a scratch folder:
# without a person at the terminal, a cluster, root, or the network.
# It sets CHECKOUT, and LAUNCHER for a block that needs ranks.

# The workbench must come up without a fault, and leave on Ctrl-C.
umdp() {
    case ${1-} in run | sweep | predict | check | info | bound | synth | regions | policy)
        command umdp "$@"
        return
        ;;
    esac
    local tmux=(tmux -u -f /dev/null -S "$PWD/tmux") screen='' try
    rm -f status
    # shellcheck disable=SC2016
    LC_ALL=C.UTF-8 "${tmux[@]}" new-session -d -x 100 -y 30 \
        bash -c 'trap : INT; umdp "$@"; echo $? >status' - "$@"
    for ((try = 0; try < 1200; try++)); do
        screen=$("${tmux[@]}" capture-pane -p) || break
        if grep -qE '[●■‖] (sampling|finished|playing)|enter (open|choose|accept)|Short lessons' \
            <<<"$screen"; then
            break
        fi
        sleep 0.05
    done
    until [[ -s status ]] || ! "${tmux[@]}" send-keys C-c; do sleep 0.2; done
    if ((try == 1200)) || [[ $screen == *✗\ * || $(<status) != 130 ]]; then
        printf 'umdp %s ended with %s, and showed:\n%s\n' "$*" "$(<status)" "$(tail -n 4 <<<"$screen")" >&2
        return 1
    fi
}

# mpirun -n N PROGRAM ...
mpirun() {
    eval "$LAUNCHER 2 ./$3" '"${@:4}"'
}

srun() {
    while [[ $1 == -* ]]; do shift; done
    mpirun -n 2 "$@"
}

# sudo apt install PACKAGE
sudo() {
    [[ "$1 $2" == 'apt install' ]]
    apt-get --simulate install "$3"
    dpkg-deb --extract "$3" "$HOME/root"
    PATH=$HOME/root/usr/bin:$PATH
}

cmake() {
    (cd "$CHECKOUT" && command cmake "$@")
}

pip() {
    (cd "$CHECKOUT" &&
        command pip "$@" --no-index --no-deps --no-build-isolation --target "$HOME/python")
    PYTHONPATH=$HOME/python python3 -c 'import umdp; assert umdp.__version__ and umdp.Study("brp").run().holds'
}

pkg-config() {
    cmake --install build --prefix "$HOME/.local" >/dev/null
    PKG_CONFIG_PATH=$HOME/.local/lib/pkgconfig command pkg-config "$@"
}

# With sanitizers, Clang takes minutes to optimise the kernels of a new build folder.
export CMAKE_BUILD_TYPE=Debug
export LD_LIBRARY_PATH=$HOME/.local/lib
for entry in scripts docs tests build build-fuzz; do ln -sfn "$CHECKOUT/$entry" "$entry"; done

# The files that the manual supposes its reader to have.
cp "$CHECKOUT/models/brp.prism" mine.prism
cp "$CHECKOUT"/models/brp.prism .
cp "$CHECKOUT/models/brp.lua" study.lua
