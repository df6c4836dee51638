package halt_test

import (
	"context"
	"fmt"

	"github.com/corepoint/corepoint/internal/halt"
)

func ExampleStatus() {
	ctx, cancel := context.WithCancel(context.Background())
	cancel()
	fmt.Println(halt.Status(ctx))
	// Output: interrupted
}
