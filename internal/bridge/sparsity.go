package bridge

import "corral/internal/explore"

func init() {
	var service explore.Service
	handle("sparsity", func(_ *Call, request explore.Request) (*explore.Response,
		error) {
		return service.Answer(request)
	})
}
