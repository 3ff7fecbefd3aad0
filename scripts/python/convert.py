"""Rewrites the published models into the form that Countersign runs."""

import unicodedata

import numpy as np
import onnx
from numpy.typing import NDArray
from onnx import helper, numpy_helper

Constants = dict[str, NDArray[np.generic]]

# Smaller weights change no result, but their products are subnormal numbers, over which many
# processors are several times slower.
NEGLIGIBLE = 1e-15


def _constants(graph: onnx.GraphProto) -> Constants:
    return {tensor.name: numpy_helper.to_array(tensor) for tensor in graph.initializer}


def _store(graph: onnx.GraphProto, constants: Constants) -> None:
    """Keeps the constants that some node reads, and forgets shapes that may no longer hold."""
    read = {name for node in graph.node for name in node.input}
    for name, values in constants.items():
        if values.dtype == np.float32 and values.size > 1:
            constants[name] = np.where(np.abs(values) < NEGLIGIBLE, 0, values)
    del graph.initializer[:]
    del graph.value_info[:]
    graph.initializer.extend(
        numpy_helper.from_array(values, name) for name, values in constants.items() if name in read
    )


def _dequantise(node: onnx.NodeProto, constants: Constants) -> NDArray[np.float32]:
    options = {attribute.name: attribute.i for attribute in node.attribute}
    weights, scales, zeros = (constants[name].astype(np.float32) for name in node.input)
    axis = options["axis"]
    block_of = np.arange(weights.shape[axis]) // options["block_size"]
    expanded = (weights - zeros.take(block_of, axis)) * scales.take(block_of, axis)
    return np.asarray(expanded, dtype=np.float32)


def _leaky_by_convolutions(node: onnx.NodeProto, constants: Constants) -> list[onnx.NodeProto]:
    """PRelu as slope * x + (1 - slope) * Relu(x), which stays in the runtime's blocked layout."""
    source, result = node.input[0], node.output[0]
    slopes = constants[node.input[1]].astype(np.float32).reshape(-1, 1, 1, 1)
    nodes = [helper.make_node("Relu", [source], [f"{result}_positive"])]
    for part, scaled, weights in (
        ("all", source, slopes),
        ("rest", nodes[0].output[0], 1 - slopes),
    ):
        constants[f"{result}_{part}_weights"] = weights
        inputs = [scaled, f"{result}_{part}_weights"]
        nodes.append(helper.make_node("Conv", inputs, [f"{result}_{part}"], group=len(slopes)))
    return [*nodes, helper.make_node("Add", [f"{result}_all", f"{result}_rest"], [result])]


def face_embedder(model: onnx.ModelProto) -> None:
    """Expands block-quantised weights, which the runtime refuses, and drops unused inputs."""
    graph = model.graph
    constants = _constants(graph)
    nodes = []
    for node in graph.node:
        if node.op_type == "DequantizeLinear":
            constants[node.output[0]] = _dequantise(node, constants)
        elif node.op_type == "Reshape" and node.input[0] in constants:
            values, shape = (constants[name] for name in node.input)
            constants[node.output[0]] = values.reshape(shape.tolist())
        elif node.op_type == "Dropout":
            nodes.append(helper.make_node("Identity", node.input[:1], node.output[:1]))
        elif node.op_type == "PRelu":
            nodes.extend(_leaky_by_convolutions(node, constants))
        else:
            nodes.append(node)
    del graph.node[:]
    graph.node.extend(nodes)
    del graph.input[1:]
    _store(graph, constants)


def face_detector(model: onnx.ModelProto) -> None:
    """As for the embedder, and lets the picture have any size."""
    face_embedder(model)
    shape = model.graph.input[0].type.tensor_type.shape
    shape.dim[2].dim_param = "height"
    shape.dim[3].dim_param = "width"
    for output in model.graph.output:
        output.type.tensor_type.shape.dim[1].dim_param = f"{output.name}_cells"


def text_detector(model: onnx.ModelProto) -> None:
    _store(model.graph, _constants(model.graph))


def _is_wanted(character: str) -> bool:
    is_latin_letter = character.isalpha() and unicodedata.name(character, "").startswith("LATIN")
    return character.isascii() or (is_latin_letter and ord(character) < 0x220)


def text_recogniser(model: onnx.ModelProto) -> None:
    """Cuts the output layer to Latin, which is quicker and rules out foreign look-alikes."""
    graph = model.graph
    constants = _constants(graph)
    listed = next(entry for entry in model.metadata_props if entry.key == "character")
    alphabet = listed.value.splitlines()
    kept = [place for place, text in enumerate(alphabet) if len(text) == 1 and _is_wanted(text)]
    # The first class is the blank and the last is the space.
    classes = graph.output[0].type.tensor_type.shape.dim[2]
    if classes.dim_value != len(alphabet) + 2:
        raise ValueError("the recogniser's alphabet does not fit its output layer")
    columns = [0, *(place + 1 for place in kept), len(alphabet) + 1]
    for name, values in constants.items():
        if values.shape[-1:] == (classes.dim_value,):
            constants[name] = values[..., columns]
    classes.dim_value = len(columns)
    listed.value = "\n".join(alphabet[place] for place in kept)
    _store(graph, constants)
