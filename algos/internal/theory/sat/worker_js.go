package sat

import (
	"bytes"
	"context"
	"errors"
	"os"
	"syscall/js"

	"grid3d/internal/budget"
)

// init registers the JavaScript function "serve" if the page has started this program in a worker, with childArgument.
// The page calls that function for each formula.
func init() {
	if len(os.Args) != 2 || os.Args[1] != childArgument {
		return
	}
	js.Global().Set("serve", js.FuncOf(func(_ js.Value, args []js.Value) any {
		request := make([]byte, args[0].Length())
		js.CopyBytesToGo(request, args[0])
		problem, err := readProblem(bytes.NewReader(request))
		if err != nil {
			return "" // Solve reports an empty reply as an error
		}
		return string(solveProblem(problem))
	}))
	select {}
}

func runChild(ctx context.Context, f *Formula) ([]byte, error) {
	startWorker := js.Global().Get("sendWorkerRequest")
	if !startWorker.Truthy() {
		return nil, errors.New("no Web Worker is available: sendWorkerRequest is undefined")
	}
	var request bytes.Buffer
	if err := writeProblem(&request, f); err != nil {
		return nil, err
	}
	array := js.Global().Get("Uint8Array").New(request.Len())
	js.CopyBytesToJS(array, request.Bytes())
	replies := make(chan js.Value, 1)
	onReply := js.FuncOf(func(_ js.Value, args []js.Value) any {
		replies <- args[0]
		return nil
	})
	defer onReply.Release()
	stop := startWorker.Invoke(childArgument, array, onReply)
	select {
	case <-ctx.Done():
		stop.Invoke()
		return nil, budget.Poll(ctx)
	case reply := <-replies:
		if failure := reply.Get("failure"); failure.Truthy() {
			return nil, errors.New(failure.String())
		}
		return []byte(reply.Get("response").String()), nil
	}
}

func findCadical() string { return "" }

func solveWithCadical(context.Context, string, *Formula, int) (Assignment, bool, error) {
	return nil, false, errors.ErrUnsupported
}
