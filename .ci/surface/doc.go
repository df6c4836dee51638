// Surface lists what the module in the current directory exports. The script .ci/api keeps that listing as the record
// of the public surface.
//
// Each package starts with a line such as "-- model/mps --", and is Go but for the bodies of its functions. It has one
// name a line and no comments, so that a change to the surface is plain in a diff. With the bodies put back it compiles,
// which is how apidiff reads it under any later version of Go.
package main
