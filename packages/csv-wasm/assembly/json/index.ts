// The kernels that scan JSON.
