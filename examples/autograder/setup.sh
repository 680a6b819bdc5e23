#!/usr/bin/env bash
# Gradescope runs this once, when it builds the autograder. Put the Linux build of leval beside it.
set -euo pipefail
source_folder="${AUTOGRADER:-/autograder}/source"

if [[ -f $source_folder/leval ]]; then
    # A zip may have lost the permission to run it.
    chmod +x "$source_folder/leval"
fi
if ! PATH="$source_folder:$PATH" leval --version; then
    echo "error: put the Linux build of leval in the autograder's zip, beside setup.sh" >&2
    exit 1
fi
