function tests = test_polyhedra()
% test_polyhedra - polyhedra and invariant sets against closed forms

tests = {@questions, @operations, @invariantSets, @badInput};
end

function H = band()
H = mrep.Polyhedron([1 0; -1 0; 2 0], [1; 1; 2]);
end

function P = square()
P = mrep.Polytope.fromBox([-1; -1], [1; 1]);
end

function questions()
H = band();
line = mrep.Polyhedron([], [], [1 -1], 0);
assert(isequal({H.A, H.b, line.Ae, dim(line)}, {[1 0; -1 0; 2 0], [1; 1; 2], [1 -1], 2}));
assert(~isEmpty(H) && ~isBounded(H) && isBounded(H & line));
assert(isequal(supportFunc(H, eye(2), 'range', 'Timeout', 100), [-1 1; -Inf Inf]));
assert(supportFunc(H & (H + [3; 0]), [1 0]) == -Inf);
assert(isequal(contains(H, [1 2; 9 0]), [true false]));
assert(contains(H, square()) && ~contains(H, 2 * square()) && ~contains(square(), H));
assert(contains(H, H & line) && contains(square(), H & line));
assert(isequal(rowRoles(H), [1; 1; 0]));
end

function operations()
H = band();
fewest = minimal(H);
assert(isequal(fewest.b, [1; 1]));
near(supportFunc([2; 0] + H - [1; 0], [1; 0]), 2);
near(supportFunc(preimage(H, sparse([4; 1])), 1), 0.25);
near(supportFunc(minkDiff(H, 0.5 * square()), [1; 0]), 0.5);
triangle = mrep.Polytope([0 2 0; 0 0 2]);
near([volume(triangle & H), volume(H & triangle)], [1.5 1.5]);
near([volume(toPolytope(H, [3 0])), volume(toPolytope(mrep.Polyhedron(square())))], [6 4]);
assert(isequal(toPolytope(H & (H + [3; 0]), 'Timeout', 100), []));
assert(isequal((triangle + [5; 0]) & H, []));
end

function invariantSets()
A = [0 0.5; 0 0.5];
near(supportFunc(mrep.maximalInvariantSet(A, band()), [0; 1]), 2);
near(supportFunc(mrep.maximalInvariantSet({A, [0 1; 0 0]}, band(), 0.25 * square()), [0; 1]), 0.75);
Z = mrep.minimalInvariantSet(A, square(), 1e-6);
assert(contains(Z, A * Z + square()));
near(supportFunc(Z, [0; 1]), 2, 1e-6);
end

function badInput()
raises('mrep:value', @() mrep.Polyhedron([1 NaN], 1), 'A(1,2)');
raises('mrep:dimension', @() mrep.Polyhedron([1 0], [1; 2]));
raises('mrep:type', @() mrep.Polyhedron([1 0]));
raises('mrep:unbounded', @() toPolytope(band()));
raises('mrep:empty', @() rowRoles(mrep.Polyhedron(0, -1)));
raises('mrep:dimension', @() mrep.maximalInvariantSet(ones(2, 4), band()));
raises('mrep:limit', @() mrep.maximalInvariantSet([0.6 -0.8; 0.8 0.6], square(), [], 9));
raises('mrep:cancelled', @() mrep.maximalInvariantSet(eye(2), band(), [], 9, 'Timeout', 0));
raises('mrep:value', @() mrep.minimalInvariantSet(eye(2), square(), 1), 'not stable');
end
