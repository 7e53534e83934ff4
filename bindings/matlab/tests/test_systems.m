function tests = test_systems()
% test_systems - linear systems and sparse maps against closed forms and expm

tests = {@peaks, @verdicts, @tubes, @pictures, @sparseStaysSparse, @badInput};
end

function sys = spring(varargin)
sys = mrep.LinearSystem([0 1; -1 0], [0; 1], mrep.Polytope([-1 1]), varargin{:});
end

function x = replayed(trajectory)
x = trajectory.start;
for k = 1:size(trajectory.inputs, 2)
    x = eye(2, 3) * expm([0 1 0; -1 0 1; 0 0 0] * diff(trajectory.times(k:k + 1))) * [x; trajectory.inputs(k)];
end
end

function peaks()
[lower, upper, worst] = peak(spring(), [0; 0], [1 0], 2 * pi);
near([lower, upper], [4 4], 1e-8);
states = simulate(spring(), worst, 'Timeout', 100);
near([states(:, end), replayed(worst)], repmat([lower; states(2, end)], 1, 2));
near(peak(spring('ConstantInputs', true), [0; 0], [1 0], [1 1] * pi / 2, 'Tolerance', 0), 1);
doubling = mrep.LinearSystem(2, 'Discrete', true);
near([peak(doubling, [1 3], 1, 4), simulate(doubling, 1, [0 1 3], [])], [48 1 2 8]);
assert(isequal([dim(spring()), inputDim(spring()), inputDim(doubling)], [2 1 0]));
end

function verdicts()
[isSafe, trajectory] = verify(spring(), [0; 0], 2 * pi, 'Safe', mrep.Polytope.fromBox([-5; -5], [5; 5]));
assert(isSafe && isempty(trajectory));
[isSafe, trajectory] = verify(spring(), [0; 0], 2 * pi, 'Avoid', mrep.Polyhedron(-eye(2), [-2; -2]));
assert(~isSafe && all(replayed(trajectory) >= 2));
assert(verify(spring(), [0; 0], [0 1], 'avoid', mrep.Polyhedron(-eye(2), [-2; -2])));
end

function tubes()
before = mrep_mex('count');
tube = reach(spring('ConstantInputs', true), [0; 0], pi, 4, sparse([1 0]), 'Timeout', 100);
near(mrep.Polytope.supportMany(tube.at, 1), 1 - cos(tube.times));
assert(all(mrep.Polytope.supportMany(tube.during, 1) >= 1 - cos(tube.times(2:end))));
tube = reach(mrep.LinearSystem(2, 'Discrete', true), [1 3], 2, 2);
assert(isempty(tube.during) && supportFunc(tube.at{3}, 1) == 12);
clear tube
assert(mrep_mex('count') == before);
end

function pictures()
window = figure();
closing = onCleanup(@() close(window));
[lower, ~, worst] = peak(spring(), [0; 0], [1 0], 5);
tube = reach(spring(), [0; 0], 5, 50, [0 1; 1 0]);
for dims = {2, [1 2]}
    han = plot(spring(), tube, worst, dims{1});
    near([max(max(get(han(1), 'YData'))), max(get(han(2), 'YData'))], [lower, lower], 0.01);
end
assert(isscalar(plot(spring(), [], worst)) && isscalar(plot(spring(), tube)));
end

function sparseStaysSparse()
% Dense, this matrix would take 320 GB.
n = 200000;
box = mrep.Polytope.fromBox(-ones(n, 1), ones(n, 1));
near(supportFunc((2 * speye(n)) * box, ones(n, 1)), 2 * n);
near(peak(mrep.LinearSystem(-speye(n)), box, ones(n, 1) / n, [1 2]), exp(-1));
near(supportFunc(sparse([false true]) * mrep.Polytope([1; 2]), 1), 2);
end

function badInput()
raises('mrep:value', @() mrep.LinearSystem(eye(2), [0; 1]), 'no set of inputs');
raises('mrep:dimension', @() mrep.LinearSystem([1 2]));
raises('mrep:type', @() mrep.LinearSystem(sparse(1i)));
raises('mrep:value', @() mrep.LinearSystem(sparse(NaN)), 'NaN');
raises('mrep:argument', @() mrep.LinearSystem(1, 'Discrete'));
raises('mrep:value', @() peak(spring(), [0; 0], [1 0], [2 1]), 'backward');
raises('mrep:cancelled', @() peak(spring(), [0; 0], [1 0], 1e8, 'Timeout', 0.05));
raises('mrep:argument', @() verify(spring(), [0; 0], 1, 'Inside', mrep.Polyhedron([1 0], 1)));
raises('mrep:limit', @() reach(spring(), [0; 0], 1, 1e15));
raises('mrep:dimension', @() simulate(spring(), [0; 0], [0 1 2], 1));
end
