//go:build cgo

package desktop

/*
#define COBJMACROS
#include <d3d11.h>

typedef struct {
	ID3D11Device *device;
	ID3D11DeviceContext *context;
	ID3D11Texture2D *target, *staging;
	ID3D11RenderTargetView *view;
} Direct3D;

#define RELEASE(object) if (object) { (object)->lpVtbl->Release(object); (object) = NULL; }

// The DLL is loaded on demand, so that the commands run without it.
static HRESULT createDevice(Direct3D *d, D3D_DRIVER_TYPE driver) {
	HMODULE library = LoadLibraryExW(L"d3d11.dll", NULL, LOAD_LIBRARY_SEARCH_SYSTEM32);
	FARPROC create = library ? GetProcAddress(library, "D3D11CreateDevice") : NULL;
	if (!create) return HRESULT_FROM_WIN32(GetLastError());
	return ((PFN_D3D11_CREATE_DEVICE)create)(
		NULL, driver, NULL, 0, NULL, 0, D3D11_SDK_VERSION, &d->device, NULL, &d->context);
}

static void releaseTextures(Direct3D *d) {
	RELEASE(d->view);
	RELEASE(d->target);
	RELEASE(d->staging);
}

static void releaseDevice(Direct3D *d) {
	releaseTextures(d);
	RELEASE(d->context);
	RELEASE(d->device);
}

static HRESULT createTextures(Direct3D *d, UINT width, UINT height) {
	releaseTextures(d);
	D3D11_TEXTURE2D_DESC texture = {
		.Width = width, .Height = height, .MipLevels = 1, .ArraySize = 1, .SampleDesc.Count = 1,
		.Format = DXGI_FORMAT_R8G8B8A8_UNORM_SRGB, .BindFlags = D3D11_BIND_RENDER_TARGET,
	};
	HRESULT result = ID3D11Device_CreateTexture2D(d->device, &texture, NULL, &d->target);
	if (FAILED(result)) return result;
	texture.BindFlags = 0;
	texture.Usage = D3D11_USAGE_STAGING;
	texture.CPUAccessFlags = D3D11_CPU_ACCESS_READ;
	result = ID3D11Device_CreateTexture2D(d->device, &texture, NULL, &d->staging);
	if (FAILED(result)) return result;
	return ID3D11Device_CreateRenderTargetView(d->device, (ID3D11Resource *)d->target, NULL, &d->view);
}

static HRESULT readPixels(Direct3D *d, unsigned char *pixels, size_t stride, size_t rowCount) {
	ID3D11Resource *staging = (ID3D11Resource *)d->staging;
	D3D11_MAPPED_SUBRESOURCE mapped;
	ID3D11DeviceContext_CopyResource(d->context, staging, (ID3D11Resource *)d->target);
	HRESULT result = ID3D11DeviceContext_Map(d->context, staging, 0, D3D11_MAP_READ, 0, &mapped);
	if (FAILED(result)) return result;
	for (size_t row = 0; row < rowCount; row++) {
		memcpy(pixels + row * stride, (unsigned char *)mapped.pData + row * mapped.RowPitch, stride);
	}
	ID3D11DeviceContext_Unmap(d->context, staging, 0);
	return ID3D11Device_GetDeviceRemovedReason(d->device);
}
*/
import "C"

import (
	"fmt"
	"image"
	"image/color"
	"unsafe"

	"gioui.org/gpu"
	"gioui.org/op"
)

// direct3DDevice implements offscreenDevice. Gio's package headless is unsuitable: it renders on its own goroutine,
// where the panic that a lost device causes cannot be recovered.
type direct3DDevice struct {
	objects     *C.Direct3D
	gio         gpu.GPU // nil until the first frame
	textureSize image.Point
}

func newHardwareDevice() (offscreenDevice, error) {
	return newDirect3DDevice(C.D3D_DRIVER_TYPE_HARDWARE)
}

func newSoftwareDevice() (offscreenDevice, error) { return newDirect3DDevice(C.D3D_DRIVER_TYPE_WARP) }

func newDirect3DDevice(driver C.D3D_DRIVER_TYPE) (offscreenDevice, error) {
	d := &direct3DDevice{objects: &C.Direct3D{}}
	if err := checkResult("creating the device", C.createDevice(d.objects, driver)); err != nil {
		return nil, err
	}
	return d, nil
}

func checkResult(operation string, result C.HRESULT) error {
	if result < 0 {
		return fmt.Errorf("%s: HRESULT 0x%08X", operation, uint32(result))
	}
	return nil
}

func (d *direct3DDevice) renderFrame(ops *op.Ops, output *image.RGBA) error {
	if d.gio == nil {
		gio, err := gpu.New(gpu.Direct3D11{Device: unsafe.Pointer(d.objects.device)})
		if err != nil {
			return err
		}
		d.gio = gio
	}
	size := output.Rect.Size()
	if size != d.textureSize {
		result := C.createTextures(d.objects, C.UINT(size.X), C.UINT(size.Y))
		if err := checkResult("creating the textures", result); err != nil {
			return err
		}
		d.textureSize = size
	}
	d.gio.Clear(color.NRGBA{})
	target := gpu.Direct3D11RenderTarget{RenderTarget: unsafe.Pointer(d.objects.view)}
	if err := d.gio.Frame(ops, target, size); err != nil {
		return err
	}
	result := C.readPixels(d.objects, (*C.uchar)(&output.Pix[0]), C.size_t(output.Stride), C.size_t(size.Y))
	return checkResult("reading the pixels", result)
}

func (d *direct3DDevice) release() {
	defer C.releaseDevice(d.objects)
	if d.gio != nil {
		d.gio.Release()
	}
}
