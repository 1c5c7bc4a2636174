//go:build cgo

package desktop

import (
	"errors"
	"image"
	"slices"
	"strings"
	"testing"

	"gioui.org/op"
)

func TestWakerPostsOnlyWhileWindowIsOpen(t *testing.T) {
	for _, openErr := range []error{nil, errors.New("no context")} {
		var phase string
		var got, want []string
		w := &waker{postEvent: func() { got = append(got, phase) }}
		wakeIn := func(name string) {
			phase = name
			w.wake()
		}
		wakeIn("before")
		err := w.runWithWindow(
			func() error { wakeIn("opening"); return openErr },
			func() error { wakeIn("open"); return nil })
		wakeIn("closed")
		if openErr == nil {
			want = []string{"open"}
		}
		if !slices.Equal(got, want) || !errors.Is(err, openErr) {
			t.Errorf("openErr = %v: posted in %q and returned %v, want posts in %q", openErr, got, err, want)
		}
	}
}

func TestOpenFirstUsableTriesAPIsInOrderAndReportsAllFailures(t *testing.T) {
	for _, tc := range []struct {
		goos, preference string
		want             []graphicsAPI
	}{
		{"linux", "", []graphicsAPI{openGLES, openGLCore}},
		{"linux", "core", []graphicsAPI{openGLCore, openGLES}},
		{"darwin", "", []graphicsAPI{openGLCore}},
		{"windows", "", []graphicsAPI{openGLCore}},
	} {
		var got []graphicsAPI
		err := openFirstUsable(listGraphicsAPIs(tc.goos, tc.preference), func(api graphicsAPI) error {
			got = append(got, api)
			panic("no driver") // as the GLFW binding does
		})
		if err == nil || !slices.Equal(got, tc.want) {
			t.Fatalf("%+v: tried %q and returned %v", tc, got, err)
		}
		for _, api := range tc.want {
			if !strings.Contains(err.Error(), string(api)+" (no driver)") {
				t.Errorf("%+v: the error %q lacks the failure of %s", tc, err, api)
			}
		}
	}
}

var errDeviceRemoved = errors.New("device removed")

// fakeDevice writes its id to the first byte of the output.
type fakeDevice struct {
	id           byte
	lost, panics bool
	releaseCount int
}

func (d *fakeDevice) renderFrame(_ *op.Ops, output *image.RGBA) error {
	switch {
	case d.lost && d.panics:
		panic(errDeviceRemoved)
	case d.lost:
		return errDeviceRemoved
	}
	output.Pix[0] = d.id
	return nil
}

func (d *fakeDevice) release() {
	d.releaseCount++
	if d.lost && d.panics {
		panic(errDeviceRemoved)
	}
}

// fakeDriver creates fakeDevices with consecutive ids.
type fakeDriver struct {
	firstID byte
	err     error
	devices []*fakeDevice
}

func (f *fakeDriver) newDevice() (offscreenDevice, error) {
	if f.err != nil {
		return nil, f.err
	}
	device := &fakeDevice{id: f.firstID + byte(len(f.devices))}
	f.devices = append(f.devices, device)
	return device, nil
}

func TestLostDeviceIsRecreatedWithinTheFrame(t *testing.T) {
	for _, panics := range []bool{false, true} {
		hardware, software := &fakeDriver{firstID: 10}, &fakeDriver{firstID: 20}
		r := offscreenRenderer{constructors: []func() (offscreenDevice, error){hardware.newDevice, software.newDevice}}
		output := image.NewRGBA(image.Rect(0, 0, 1, 1))
		expectFrameFrom := func(want byte) {
			t.Helper()
			if err := r.renderFrame(&op.Ops{}, output); err != nil || output.Pix[0] != want {
				t.Fatalf("panics = %v: got device %d and %v, want device %d", panics, output.Pix[0], err, want)
			}
		}
		loseDevice := func(d *fakeDevice) { d.lost, d.panics = true, panics }

		expectFrameFrom(10)
		expectFrameFrom(10)
		loseDevice(hardware.devices[0])
		expectFrameFrom(11)
		loseDevice(hardware.devices[1])
		hardware.err = errors.New("no hardware driver")
		expectFrameFrom(20)

		loseDevice(software.devices[0])
		software.err = errors.New("no software driver")
		if err := r.renderFrame(&op.Ops{}, output); !errors.Is(err, hardware.err) || !errors.Is(err, software.err) {
			t.Errorf("without any driver, got %v", err)
		}
		r.release()
		for _, d := range slices.Concat(hardware.devices, software.devices) {
			if d.releaseCount != 1 {
				t.Errorf("device %d was released %d times", d.id, d.releaseCount)
			}
		}
	}
}
