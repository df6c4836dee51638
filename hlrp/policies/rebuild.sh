#!/bin/sh
# Rebuilds the shipped policies, which are those that the study trains. See docs/learning.md.
# The work is kept in the directory given as the argument, if any, so that a stopped run can resume.
set -eu
work=${1:-$(mktemp -d)}
mkdir -p "$work"
go build -o "$work/corepoint" github.com/corepoint/corepoint/cmd/corepoint

for stage in collect train; do
	"$work/corepoint" study --stage $stage --epochs 6 --output "$work/study"
	"$work/corepoint" study --stage $stage --epochs 6 --output "$work/multiple" --routing multiple --training 40 --validation 10
done
cp "$work"/study/policies/*.policy "$work"/multiple/policies/*.policy "$(dirname "$0")"
