"""Writes a network as the ONNX model that the processor runs."""

import logging
from pathlib import Path

import onnx
import torch

from .environment import Sizes
from .network import Batch, Network


def export(network: Network, sizes: Sizes, path: Path) -> None:
    logging.getLogger("torch.onnx").setLevel(logging.ERROR)
    tokens = 2 * sizes.locations
    example = Batch(
        torch.ones(1, tokens, dtype=torch.int64),
        torch.ones(1, tokens, dtype=torch.int64),
        torch.ones(1, tokens, sizes.features),
        torch.ones(1, sizes.context),
        torch.arange(sizes.rules)[None],
        torch.ones(1, sizes.rules, sizes.effects),
    )
    length = {1: torch.export.Dim.DYNAMIC}
    program = torch.onnx.export(
        network.eval(),
        tuple(example),
        input_names=Batch._fields,
        output_names=["log_probabilities", "value"],
        dynamic_shapes=(length, length, length, None, length, length),
        opset_version=18,
        verbose=False,
    )
    assert program is not None
    model = program.model_proto
    model.ir_version = 10
    # The exporter notes stack traces, with the paths of the machine that ran it.
    graph = model.graph
    for item in (graph, *graph.node, *graph.initializer, *graph.value_info, *graph.input):
        item.ClearField("metadata_props")
    onnx.helper.set_model_props(model, {"fhekernel.fingerprint": sizes.fingerprint})
    onnx.save(model, path)
