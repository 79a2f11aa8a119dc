"""The encoder's weights as an ONNX graph with 8-bit matrices, which takes any number of frames up to 30 s."""

from collections.abc import Mapping, Sequence

import numpy as np
from onnx import NodeProto, TensorProto, helper, numpy_helper

from inritsu.arrays import Floats

_HEAD_SIZE = 64
_LARGEST = 63  # the largest quantised weight: with seven bits, sums cannot saturate on a CPU that lacks VNNI
_RUNTIME = "com.microsoft"  # the domain of onnxruntime's own operators


def encoder_graph(weights: Mapping[str, Floats], layers: Sequence[int]) -> bytes:
    """Build the ONNX graph from `mel` (1, bands, 2 * frames) to `features` (1, frames, len(layers) * width).

    `layers` are counted from 1. `weights` have Hugging Face's names. Each layer's output is normalised, with no gain.
    """
    graph = _OnnxBuilder(weights)
    x = graph.convolution(graph.convolution("mel", "conv1", stride=1), "conv2", stride=2)
    x = graph.node("Transpose", x, perm=[0, 2, 1])
    frames = graph.node("Shape", x, start=1, end=2)
    x = graph.node("Add", x, graph.node("Slice", weights["embed_positions.weight"], np.array([0]), frames))
    taps = []
    for layer in range(max(layers)):
        x = graph.node("Add", x, graph.attention(x, f"layers.{layer}"))
        x = graph.node("Add", x, graph.feed_forward(x, f"layers.{layer}"))
        if layer + 1 in layers:
            taps.append(graph.node("LayerNormalization", x, np.ones(graph.width, np.float32)))
    graph.nodes.append(helper.make_node("Concat", taps, ["features"], axis=2))
    mel, features = (helper.make_tensor_value_info(name, TensorProto.FLOAT, None) for name in ("mel", "features"))
    whole = helper.make_graph(graph.nodes, "encoder", [mel], [features], graph.constants)
    opsets = [helper.make_opsetid("", 18), helper.make_opsetid(_RUNTIME, 1)]
    return helper.make_model(whole, opset_imports=opsets, ir_version=8).SerializeToString()


class _OnnxBuilder:
    def __init__(self, weights: Mapping[str, Floats]) -> None:
        self.weights, self.width = weights, len(weights["conv1.bias"])
        self.nodes: list[NodeProto] = []
        self.constants: list[TensorProto] = []

    def node(self, operator: str, *inputs: str | np.ndarray, domain: str = "", **attributes: object) -> str:
        """Add a node to the graph, and return the name of its output."""
        names = [value if isinstance(value, str) else self._constant(value) for value in inputs]
        output = f"{operator}{len(self.nodes)}"
        self.nodes.append(helper.make_node(operator, names, [output], None, None, domain, None, **attributes))
        return output

    def _constant(self, value: np.ndarray) -> str:
        self.constants.append(numpy_helper.from_array(value, f"constant{len(self.constants)}"))
        return self.constants[-1].name

    def convolution(self, x: str, name: str, stride: int) -> str:
        kernel, bias = self.weights[f"{name}.weight"], self.weights[f"{name}.bias"]
        return self.node("Gelu", self.node("Conv", x, kernel, bias, pads=[1, 1], strides=[stride]), domain=_RUNTIME)

    def norm(self, x: str, name: str) -> str:
        return self.node("LayerNormalization", x, self.weights[f"{name}.weight"], self.weights[f"{name}.bias"])

    def linear(self, x: str, name: str, with_bias: bool = True) -> str:
        """Add a quantised linear layer, with a scale for each column. The runtime finds one scale for all of `x`."""
        matrix = self.weights[f"{name}.weight"].T
        scale = np.maximum(np.abs(matrix).max(axis=0), 1e-9) / _LARGEST
        levels, zero = np.rint(matrix / scale).astype(np.int8), np.zeros(len(scale), np.int8)
        bias = self.weights.get(f"{name}.bias", "") if with_bias else ""
        return self.node("DynamicQuantizeMatMul", x, levels, scale, zero, bias, domain=_RUNTIME)

    def attention(self, x: str, layer: str) -> str:
        x = self.norm(x, f"{layer}.self_attn_layer_norm")
        query, key, value = (self.linear(x, f"{layer}.self_attn.{part}_proj") for part in "qkv")
        heads = self.width // _HEAD_SIZE
        attended = self.node("MultiHeadAttention", query, key, value, domain=_RUNTIME, num_heads=heads)
        return self.linear(attended, f"{layer}.self_attn.out_proj")

    def feed_forward(self, x: str, layer: str) -> str:
        """Add a feed-forward block that scales each frame by itself.

        A few frames have huge activations, which under one scale would leave the other frames no precision.
        """
        x = self.node("Gelu", self.linear(self.norm(x, f"{layer}.final_layer_norm"), f"{layer}.fc1"), domain=_RUNTIME)
        peak = self.node("Max", self.node("ReduceMax", x, np.array([-1])), np.array(1, np.float32))
        x = self.linear(self.node("Mul", x, self.node("Reciprocal", peak)), f"{layer}.fc2", with_bias=False)
        return self.node("Add", self.node("Mul", x, peak), self.weights[f"{layer}.fc2.bias"])
