function tests = test_cora_reach()
% test_cora_reach - CORA's reach on an mPolytope, with its input checks on

tests = {@listsAreExtended, @discreteTime, @continuousTime, @example};
end

function params = triangles(duration)
params = struct('tFinal', duration, 'R0', mPolytope([9 11 9; 0 0 2]), ...
                'U', mPolytope([0 1 0; 0 0 1]));
end

function X = cornersOf(V, count)
X = V(:, randi(size(V, 2), 1, count));
end

function listsAreExtended()
assert(CHECKS_ENABLED() && VALIDATEOPTIONS_ERRORS());
clear('functions');
declareSuperiorUnderOctave();
mrep.useCora();
members = getMembers('R0');
assert(sum(strcmp(members, 'mPolytope')) == 1 && any(strcmp(members, 'zonotope')));
assert(~any(strcmp(getMembers('guardIntersect'), 'mPolytope')));
params = triangles(1);
params.V = params.U;
raises('CORA:specialError', @() reach(linearSysDT(eye(2), eye(2), 1), params, struct()), 'V');
end

function declareSuperiorUnderOctave()
if exist('OCTAVE_VERSION', 'builtin')
    declareSuperior();
end
end

function discreteTime()
[A, params] = deal([0.9 -0.3; 0.3 0.9], triangles(2));
R = reach(linearSysDT(A, eye(2), 0.1), params, struct('zonotopeOrder', 100));
[X, back, pushes] = deal(cornersOf(params.R0.V, 200), [1; 2], 0);
for k = 1:21
    set = R.timePoint.set{k};
    assert(isa(set, 'mPolytope') && all(contains(set, X)));
    % It is exact, as the adjoint recurrence shows.
    near(supportFunc(set, [1; 2]), max(back' * params.R0.V) + pushes, 1e-11);
    [pushes, back] = deal(pushes + max(back' * params.U.V), A' * back);
    X = A * X + cornersOf(params.U.V, 200);
end
end

function continuousTime()
[A, params, step] = deal([-0.3 -2; 2 -0.3], triangles(1), 0.05);
flow = expm([A, eye(2); zeros(2, 4)] * step / 3);
for algorithm = {'standard', 'wrapping-free', 'fromStart'}
    R = reach(linearSys(A, eye(2)), params, struct('linAlg', algorithm{1}, 'timeStep', step, ...
                                                    'taylorTerms', 4, 'zonotopeOrder', 200));
    [X, inputs] = deal(cornersOf(params.R0.V, 200), cornersOf(params.U.V, 200));
    for k = 1:20
        for part = 1:3
            % Half of the trajectories switch their input within each step.
            inputs(:, 1:100) = cornersOf(params.U.V, 100);
            X = flow(1:2, :) * [X; inputs];
            assert(all(contains(R.timeInterval.set{k}, X)), '%s, step %d', algorithm{1}, k);
        end
        set = R.timePoint.set{k + 1};
        assert(isa(set, 'mPolytope') && all(contains(set, X)), '%s, step %d', algorithm{1}, k);
    end
    assert(~contains(set, mean(X, 2) + [3; 0]));
end
end

function example()
window = figure();
closing = onCleanup(@() close(window));
assert(coraReach(true) > 1.3 && numel(findobj(window, 'Type', 'line')) >= 22);
end
