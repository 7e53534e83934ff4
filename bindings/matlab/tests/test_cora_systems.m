function tests = test_cora_systems()
% test_cora_systems - CORA's systems convert, and our tubes are no wider than those of its own examples

tests = {@converts, @fiveDimensions, @spiral, @circuit, @rotation};
end

function converts()
% x' = -x + 2u + w + 3 settles at 2 * 1.5 + 0.25 + 3.
params = struct('U', interval(0, 1), 'u', 0.5, 'W', zonotope(0, 0.25));
sys = mrep.LinearSystem(linearSys(-1, 2, 3, 1, 0, 0, 1), params);
near(peak(sys, interval(0, 0), 1, 2), 6.25 * (1 - exp(-2)));
steps = mrep.LinearSystem(linearSysDT([0 1; 0 0], 1, 0.1), interval([0; 0], [1; 2]));
near(peak(steps, [0; 0], [1; 0], 5), 3);
assert(steps.isDiscrete && verify(steps, [0; 0], 5, 'Safe', interval([0; 0], [3; 2])));
assert(~verify(steps, zonotope([0; 0]), 5, 'Avoid', polytope([-1 0], -2.5)));
assert(inputDim(mrep.LinearSystem(linearSys([0 1; -1 0], [0; 1]))) == 0);
raises('mrep:value', @() mrep.LinearSystem(linearSys(-1, 1), struct('u', [1 2])));
end

function compare(name, sys, params, step, order)
n = size(sys.A, 1);
dirs = [eye(n), ones(n, 1), (-1) .^ (1:n)'];
options = struct('timeStep', step, 'taylorTerms', 4, 'zonotopeOrder', order);
started = tic();
R = reach(sys, params, options);
theirTime = toc(started);
started = tic();
tube = reach(mrep.LinearSystem(sys, params), params.R0, params.tFinal, round(params.tFinal / step));
ourTime = toc(started);
widthsOf = @(sets) mrep.Polytope.supportMany(sets, dirs) + mrep.Polytope.supportMany(sets, -dirs);
zonotopeWidths = @(sets) cell2mat(cellfun(@(Z) 2 * sum(abs(dirs' * Z.G), 2), sets(:)', 'UniformOutput', false));
[ours, theirs] = deal(widthsOf(tube.during), zonotopeWidths(R.timeInterval.set));
fprintf('%s: mean width %.5g against %.5g, at most %.5f times; %.3f s against %.3f s\n', ...
        name, mean(ours(:)), mean(theirs(:)), max(ours(:) ./ theirs(:)), ourTime, theirTime);
assert(all(ours(:) <= theirs(:)));
[ours, theirs] = deal(widthsOf(tube.at), zonotopeWidths(R.timePoint.set));
assert(all(ours(:) <= theirs(:) * (1 + 1e-12)));
end

function fiveDimensions()
A = blkdiag([-1 -4; 4 -1], [-3 1; -1 -3], -2);
U = zonotope([1; 0; 0; 0.5; -0.5], diag([0.1 0.25 0.1 0.25 0.25]));
compare('5dim', linearSys(A, 1), struct('tFinal', 5, 'R0', zonotope(ones(5, 1), 0.1 * eye(5)), 'U', U), 0.02, 20);
end

function spiral()
params = struct('tFinal', 5, 'R0', zonotope([10; 5], 0.5 * eye(2)), 'U', zonotope([1; 1], 0.25 * eye(2)));
compare('adaptive', linearSys([-0.7 -2; 2 -0.7], 1), params, 0.02, 20);
end

function circuit()
params = struct('tFinal', 0.02, 'R0', zonotope([2; 4], eye(2)), 'U', zonotope(0, 0.1));
compare('electricCircuit', linearSys([-1 / 3e-3, 1 / 1.5e-3; -400, 0], [0; 400]), params, 1e-4, 20);
end

function rotation()
params = struct('tFinal', 2, 'R0', zonotope([0; -1], 0.1 * eye(2)));
compare('temporalLogic', linearSys([0 -1; 1 0], [0; 0]), params, 0.25, 10);
end
