// Instances writes facility location models as MPS files, for the workflow of docs/decomposition.md:
//
//	go run ./examples/facility/instances -output train -count 60
//	go run ./examples/facility/instances -output test -published $COREPOINT_DATA/cflp cap41 cap71_uncap capa_8000
package main
