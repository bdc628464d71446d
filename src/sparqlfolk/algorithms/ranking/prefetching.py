"""Asking for memory before it is needed, which more than doubles the speed of random reads."""

from collections.abc import Callable
from typing import Any, cast

from llvmlite import ir
from numba import types
from numba.extending import intrinsic

AHEAD = 128
"""How many edges ahead a loop asks, enough to cover the wait for main memory."""


def _prefetch(typing_context: Any, array: Any, index: Any) -> Any:
    def generate(context: Any, builder: Any, signature: Any, arguments: Any) -> None:
        data = context.make_array(signature.args[0])(context, builder, arguments[0]).data
        pointer, flag = ir.IntType(8).as_pointer(), ir.IntType(32)
        address = builder.bitcast(builder.gep(data, [arguments[1]]), pointer)
        shape = ir.FunctionType(ir.VoidType(), [pointer, flag, flag, flag])
        function = builder.module.declare_intrinsic("llvm.prefetch", [pointer], shape)
        reading, keep_in_all_levels, is_data = flag(0), flag(3), flag(1)
        builder.call(function, [address, reading, keep_in_all_levels, is_data])

    return types.void(array, types.uint64), generate


prefetch = cast(Callable[[Any, Any], None], intrinsic(_prefetch))
"""In a kernel, `prefetch(array, index)` starts to load that element into the cache."""
