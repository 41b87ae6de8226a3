"""Which variables of a ring a script means, and rings with fewer of them."""

from _systems import variables_of


def _position(ring: object, variable: object) -> int | None:
    """Of a variable or its name. A coefficient is no variable, even if it prints like one."""
    names = ring.variable_names()
    if not isinstance(variable, str):
        if not hasattr(variable, 'parent') or ring.base_ring().has_coerce_map_from(variable.parent()):
            return None
        if variable.parent() is ring:
            return next((place for place, own in enumerate(ring.gens()) if own == variable), None)
    return names.index(str(variable)) if str(variable) in names else None


def positions_of(ring: object, variables: object) -> list[int]:
    """Without repeats."""
    positions = {}
    for variable in variables_of(variables):
        position = _position(ring, variable)
        if position is None:
            raise ValueError(f'{variable} is not a variable of {ring}')
        positions[position] = None
    return list(positions)


def order_without(ring: object, position: int) -> str:
    """The ring's order on the other variables."""
    order, blocks, start = ring.term_order(), [], 0
    if order.name() != 'block':
        return order.name()
    for block in order.blocks():
        size = len(block) - (start <= position < start + len(block))
        blocks += [f'{block.name()}({size})'] * bool(size)
        start += len(block)
    return ','.join(blocks)
