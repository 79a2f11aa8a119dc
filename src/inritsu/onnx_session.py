"""onnxruntime, which is slow to import."""

from typing import Any


def open_session(onnx: bytes) -> Any:
    """On one thread, since jobs are what runs in parallel."""
    import onnxruntime

    options = onnxruntime.SessionOptions()
    options.intra_op_num_threads = options.inter_op_num_threads = 1
    return onnxruntime.InferenceSession(onnx, options, providers=["CPUExecutionProvider"])
