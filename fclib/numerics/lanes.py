"""A numba type for sixteen numbers on which one instruction works at once.

A kernel loads a value, computes with it as if it were one number, and stores it. The compiler maps
that onto whatever vector registers the processor has. Lanes never mix, so the result in one lane
does not depend on what the others hold. An array for lanes has a last axis of length ``WIDTH``,
or of ``FEW`` where there is too little work to fill so many.
"""

import operator
from collections.abc import Callable
from typing import Any

from llvmlite import ir
from numba import extending, types
from numba.core import cgutils
from numba.extending import lower_builtin, models, register_model, type_callable

intrinsic: Callable[[Callable], Any] = extending.intrinsic  # callers leave out the first argument
WIDTH, FEW = 16, 8
Lanes = Any  # how annotations name a value of LanesType
ELEMENTS = {
    types.float32: ir.FloatType(),
    types.float64: ir.DoubleType(),
    types.uint32: ir.IntType(32),
    types.uint64: ir.IntType(64),
    types.boolean: ir.IntType(1),
}


class LanesType(types.Type):
    def __init__(self, dtype: types.Type, width: int = WIDTH) -> None:
        self.dtype, self.width = dtype, width
        super().__init__(f"Lanes({dtype}, {width})")

    @property
    def vector(self) -> ir.VectorType:
        return ir.VectorType(ELEMENTS[self.dtype], self.width)


@register_model(LanesType)
class _LanesModel(models.PrimitiveModel):
    def __init__(self, manager: Any, lanes: LanesType) -> None:
        super().__init__(manager, lanes, lanes.vector)


def _among(*kinds: Any) -> Any:
    """The first lanes type among these, if any."""
    return next((kind for kind in kinds if isinstance(kind, LanesType)), None)


def _vectors(context: Any, builder: Any, lanes: LanesType, kinds: Any, values: Any) -> list[Any]:
    """The values as vectors of one type; a plain number goes into every lane."""
    vectors = []
    for kind, value in zip(kinds, values, strict=True):
        if not isinstance(kind, LanesType):
            number = context.cast(builder, value, kind, lanes.dtype)
            first = builder.insert_element(lanes.vector(None), number, ir.IntType(32)(0))
            zeros = LanesType(types.uint32, lanes.width).vector(None)
            value = builder.shuffle_vector(first, first, zeros)
        vectors.append(value)
    return vectors


def _define(function: Callable, on_floats: str, on_integers: str = "", test: str = "") -> None:
    """Give lanes a binary operator, from the names of its LLVM instructions."""

    @type_callable(function)
    def _type(context: Any) -> Callable:
        def result(a: Any, b: Any) -> Any:
            lanes = _among(a, b)
            return LanesType(types.boolean, lanes.width) if lanes and test else lanes

        return result

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        lanes = _among(*signature.args)
        instruction = getattr(
            builder, on_floats if lanes.dtype in types.real_domain else on_integers
        )
        vectors = _vectors(context, builder, lanes, signature.args, values)
        return instruction(test, *vectors) if test else instruction(*vectors)

    for pair in ((LanesType, LanesType), (LanesType, types.Number), (types.Number, LanesType)):
        lower_builtin(function, *pair)(emit)


for _name, _floats, _integers in (
    ("add", "fadd", "add"),
    ("sub", "fsub", "sub"),
    ("mul", "fmul", "mul"),
    ("truediv", "fdiv", ""),
    ("xor", "", "xor"),
    ("lshift", "", "shl"),
    ("rshift", "", "lshr"),
):
    _define(getattr(operator, _name), _floats, _integers)
    _define(getattr(operator, f"i{_name}"), _floats, _integers)
_define(operator.lt, "fcmp_ordered", test="<")
_define(operator.gt, "fcmp_ordered", test=">")


def _address(context: Any, builder: Any, kinds: Any, values: Any, lanes: LanesType) -> Any:
    array, index = kinds[:2]
    parts = (
        cgutils.unpack_tuple(builder, values[1])
        if isinstance(index, types.BaseTuple)
        else values[1:2]
    )
    native = context.make_array(array)(context, builder, values[0])
    offset = context.get_constant(types.intp, 0)
    for length, part in zip(cgutils.unpack_tuple(builder, native.shape)[:-1], parts, strict=True):
        offset = builder.add(builder.mul(offset, length), part)
    # Counting in whole vectors tells the compiler how far apart the rows are.
    vectors = builder.bitcast(native.data, lanes.vector.as_pointer())
    return builder.gep(vectors, [offset], inbounds=True)


def _loader(width: int) -> Any:
    @intrinsic
    def load(typer: Any, array: Any, index: Any) -> Any:
        """``array[index]``, where the index leaves out the last axis and is not negative."""

        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            address = _address(context, builder, signature.args, values, signature.return_type)
            return builder.load(address, align=4)

        return (LanesType(array.dtype, width)(array, index), emit) if array.layout == "C" else None

    return load


load, load_few = _loader(WIDTH), _loader(FEW)


@intrinsic
def store(typer: Any, array: Any, index: Any, value: Any) -> Any:
    """``array[index] = value``."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> None:
        address = _address(context, builder, signature.args, values, signature.args[2])
        builder.store(values[2], address, align=4)

    fits = array.layout == "C" and isinstance(value, LanesType) and value.dtype == array.dtype
    return (types.none(array, index, value), emit) if fits else None


@intrinsic
def fill(typer: Any, number: Any) -> Any:
    """A number in every lane, in its own precision."""

    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        return _vectors(context, builder, signature.return_type, signature.args, values)[0]

    return LanesType(number)(number), emit


@intrinsic
def where(typer: Any, mask: Any, yes: Any, no: Any) -> Any:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        choices = _vectors(context, builder, signature.return_type, signature.args[1:], values[1:])
        return builder.select(values[0], *choices)

    return _among(yes, no)(mask, yes, no), emit


def _llvm_function(name: str) -> Callable:
    def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
        lanes = signature.return_type
        kind = ir.FunctionType(lanes.vector, [lanes.vector] * len(values))
        full_name = f"llvm.{name}.v{lanes.width}f{lanes.dtype.bitwidth}"
        function = cgutils.get_or_insert_function(builder.module, kind, full_name)
        return builder.call(function, _vectors(context, builder, lanes, signature.args, values))

    return emit


@intrinsic
def sqrt(typer: Any, x: Any) -> Any:
    return x(x), _llvm_function("sqrt")


@intrinsic
def multiply_add(typer: Any, a: Any, b: Any, c: Any) -> Any:
    """``a * b + c``, in one instruction where the processor has it."""
    return _among(a, b, c)(a, b, c), _llvm_function("fmuladd")


def _conversion(instruction: str, dtype: types.Type) -> Any:
    @intrinsic
    def convert(typer: Any, x: Any) -> Any:
        def emit(context: Any, builder: Any, signature: Any, values: Any) -> Any:
            return getattr(builder, instruction)(values[0], signature.return_type.vector)

        return LanesType(dtype, x.width)(x), emit

    return convert


widen = _conversion("fpext", types.float64)
narrow = _conversion("fptrunc", types.float32)
to_bits = _conversion("bitcast", types.uint32)
from_bits = _conversion("bitcast", types.float32)
to_long_bits = _conversion("bitcast", types.uint64)
from_long_bits = _conversion("bitcast", types.float64)
signed_to_float = _conversion("sitofp", types.float32)
