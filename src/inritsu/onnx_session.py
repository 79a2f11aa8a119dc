"""Opening ONNX models. onnxruntime is slow to import, so it is imported only when a model is opened."""

from typing import Any


def open_session(onnx: bytes) -> Any:
    """Open an ONNX model on one CPU thread, since the parallelism comes from running several jobs."""
    import onnxruntime

    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    return onnxruntime.InferenceSession(onnx, options, providers=["CPUExecutionProvider"])
