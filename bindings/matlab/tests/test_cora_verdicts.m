function tests = test_cora_verdicts()
% test_cora_verdicts - no enclosure stands in where CORA derives a counterexample or an inner set

tests = {@aBoxWouldBeFalselyUnsafe, @aCounterexampleStartsInTheSet, @inputsThatAreNoZonotope, ...
         @verifyWithZonotopes, @whatNeedsTheSetItselfRefuses};
end

function [system, params] = shrinking()
% x + y starts at 1 or less, and at 2 or less in the box, and then falls.
system = linearSys(-eye(2), eye(2));
params = struct('tFinal', 1, 'R0', mPolytope([0 1 0; 0 0 1]));
end

function spec = below(normal, level)
spec = specification(polytope(normal, level), 'safeSet');
end

function aBoxWouldBeFalselyUnsafe()
[system, params] = shrinking();
assert(~verify(system, setfield(params, 'R0', zonotope(interval(params.R0))), struct(), below([1 1], 1.1)));
assert(verify(system, params, struct(), below([1 1], 1.1)) == 1);
% No zonotope around the triangle keeps within all three.
sides = add(add(below([1 1], 1.1), below([-1 0], 0.1)), below([0 -1], 0.1));
assert(verify(system, params, struct(), sides) == 1);
end

function aCounterexampleStartsInTheSet()
[A, params] = deal([0 -1; 1 0], struct('tFinal', 2, 'R0', mPolytope([1 2 1; 0 0 1])));
% The corners are at most 2 from the origin, and those of the box 2.24.
assert(verify(linearSys(A, [0; 0]), params, struct(), below([0 1], 2.1)) == 1);
[res, witness] = verify(linearSys(A, [0; 0]), params, struct(), below([0 1], 1.9));
assert(res == 0 && contains(params.R0, witness.x0));
assert([0 1] * expm(A * witness.tFinal) * witness.x0 > 1.9);
end

function inputsThatAreNoZonotope()
[system, params] = shrinking();
[params.U, params.R0] = deal(params.R0, zonotope([0; 0]));
% x + y reaches 1 - 1 / e = 0.632, and twice that with the box around the inputs.
assert(verify(system, params, struct(), below([1 1], 1.4)) == 1);
[res, witness] = verify(system, params, struct(), below([1 1], 0.6));
assert(res == 0 && all(contains(params.U, witness.u)));
raises('mrep:type', @() verify(system, params, struct(), below([1 1], 0.7)), 'params.U');
disturbed = linearSys(-eye(2), eye(2), [], [], [], [], 2 * eye(2));
raises('mrep:type', @() verify(disturbed, setfield(params, 'W', params.U), struct(), below([1 1], 9)), 'E * W');
end

function verifyWithZonotopes()
[system, params] = shrinking();
options = struct('verifyAlg', 'reachavoid:zonotope');
% The horizon is short, as CORA takes tiny steps once a simulation crosses the bound.
[params.R0, params.tFinal] = deal(params.R0 + [1; 1], 0.02);
[res, R] = verify(system, params, options, below([1 1], 4.5));
assert(res && contains(mPolytope(R.timePoint.set{1}), params.R0));
assert(~verify(system, params, options, below([1 1], 2.8)));
raises('mrep:type', @() verify(system, params, options, below([1 1], 3.4)), 'params.R0');
end

function whatNeedsTheSetItselfRefuses()
[system, params] = shrinking();
params.U = params.R0;
options = struct('timeStep', 0.1, 'linAlg', 'inner:EA:timepoint');
raises('mrep:type', @() reachBackward(system, params, options), 'params.U');
for algorithm = {'priv_reachInnerProjection', 'priv_reachInnerScaling', 'isconform'}
    raises('mrep:type', @() validateOptions(system, params, struct(), 'FunctionName', algorithm{1}), 'Pass');
end
end
