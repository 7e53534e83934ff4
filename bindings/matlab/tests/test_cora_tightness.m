function tests = test_cora_tightness()
% test_cora_tightness - CORA's algorithms enclose with an mPolytope, and no worse than with a zonotope

tests = {@everyMethodReduces, @thinZonotope, @zonotopesStayExact, @disturbance, @adaptive, ...
         @bouncingBall, @observers};
end

function widths = widthsOf(S, dirs)
widths = diff(supportFunc(mPolytope(S).core, dirs, 'range'), 1, 2)';
end

function dirs = fan()
dirs = [cos((0:11) * pi / 12); sin((0:11) * pi / 12)];
end

function Z = boxAround(P)
Z = zonotope(interval(P));
end

function everyMethodReduces()
% The hull is 0.02 * sqrt(2) wide across the diagonal, and its box a hundred times that.
Z = mPolytope(zonotope([0; 0], [1 0.01; 1 -0.01]));
P = convHull(Z, Z + [0.5; 0.5]) + 0.01 * mPolytope([0 1 2; 0 1 2.01]);
for method = getMembers('reductionTechnique4nlsys')
    R = reduce(P, method{1}, 2);
    assert(basisCount(R.core) <= 4 && contains(R, P) && widthsOf(R, [1; -1]) < 0.042);
end
assert(basisCount(reduce(P, 'methC', 1, [3 4]).core) <= 2 && basisCount(reduce(P, 3).core) <= 3);
[same, distance] = reduce(P, 'adaptive', 0.1);
assert(same == P && distance == 0 && reduce(P, 'girard', Inf) == P);
raises('mrep:argument', @() reduce(P, 'shorter', 2));
raises('mrep:value', @() reduce(P, 'girard', 0.5));
raises('mrep:cancelled', @() reduce(P, 'girard', 1, 'Timeout', 0));
end

function thinZonotope()
params = struct('tFinal', 0.1, 'R0', zonotope([0; 0], [1 0.01; 1 -0.01]));
options = struct('timeStep', 0.01, 'taylorTerms', 4, 'zonotopeOrder', 2);
system = linearSys([-1 0.1; 0 -1], [0; 0]);
theirs = reach(system, params, options);
params.R0 = mPolytope(params.R0);
ours = reach(system, params, options);
for k = 1:10
    set = ours.timeInterval.set{k};
    assert(all(contains(set, expm(system.A * (k - 0.5) * 0.01) * params.R0.V)));
    most = 1.02 * widthsOf(theirs.timeInterval.set{k}, fan());
    assert(all(widthsOf(set, fan()) <= most) && all(widthsOf(zonotope(set), fan()) <= most));
end
end

function zonotopesStayExact()
G = sin((1:30)' * (1:200));
[Z, isExact] = zonotope(mPolytope(zonotope(ones(30, 1), G)));
near(sum(abs(Z.G), 2), sum(abs(G), 2), 1e-10);
[~, isSquare] = zonotope(mPolytope([0 1 1 0; 0 0 1 1]));
[~, isTriangle] = zonotope(mPolytope([0 1 1; 0 0 1]));
% This hull is symmetric, and its vertices are too many to list.
hull = convHull(mPolytope(zonotope(zeros(30, 1), G)), zonotope(zeros(30, 1), fliplr(G(end:-1:1, :))));
[outer, isHull] = zonotope(hull);
assert(isExact && isSquare && ~isTriangle && ~isHull);
assert(all(sum(abs(G(:, 1:50)' * outer.G), 2)' >= supportFunc(hull.core, G(:, 1:50)) - 1e-9));
end

function disturbance()
[A, E, corners] = deal([0.9 -0.3; 0.3 0.9], [1 0; 1 2], [0 1 0; 0 0 1]);
system = linearSysDT(A, [0; 0], [], [], [], [], E, 1);
params = struct('tFinal', 5, 'R0', zonotope([0; 0]), 'W', mPolytope(corners));
R = reach(system, params, struct('zonotopeOrder', 100));
exact = sum(arrayfun(@(k) max([1 2] * A^k * E * corners), 0:4));
near(supportFunc(R.timePoint.set{end}, [1; 2]), exact);
end

function adaptive()
[A, start, input] = deal([-0.7 -2; 2 -0.7], [9 11 9; 0 0 2], [0 0.5 0; 0 0 0.5]);
params = struct('tFinal', 0.5, 'R0', mPolytope(start), 'U', mPolytope(input));
options = struct('linAlg', 'adaptive', 'error', 0.5);
before = warning('error', 'mrep:enclosed');
restoring = onCleanup(@() warning(before));
raises('mrep:enclosed', @() reach(linearSys(A, eye(2)), params, options), 'no inner set');
boxes = struct('tFinal', 0.5, 'R0', boxAround(params.R0), 'U', boxAround(params.U));
theirs = reach(linearSys(A, eye(2)), boxes, options);
% A set that is a zonotope gives no warning.
same = reach(linearSys(A, eye(2)), setfield(boxes, 'R0', mPolytope(boxes.R0)), options);
near(widthsOf(same.timePoint.set{end}, fan()), widthsOf(theirs.timePoint.set{end}, fan()), 1e-9);
warning('off', 'mrep:enclosed');
ours = reach(linearSys(A, eye(2)), params, options);
flow = expm([A, eye(2); zeros(2, 4)] * 0.5);
ends = flow(1:2, :) * [repmat(start, 1, 3); kron(input, [1 1 1])];
assert(all(contains(mPolytope(ours.timePoint.set{end}), ends)));
assert(all(widthsOf(ours.timePoint.set{end}, fan()) <= 1.02 * widthsOf(theirs.timePoint.set{end}, fan())));
end

function bouncingBall()
falling = linearSys([0 1; 0 0], [0; 0], [0; -9.81]);
bounce = transition(polytope([0 1], 0, [1 0], 0), linearReset([0 0; 0 -0.75], [0; 0], [0; 0]), 1);
ball = hybridAutomaton(location(polytope([-1 0], 0), bounce, falling));
square = zonotope([1; 0], 0.05 * eye(2));
for method = {'polytope', 'box'; 'zonoGirard', 'pca'; 'hyperplaneMap', ''}'
    options = struct('timeStep', 0.05, 'taylorTerms', 10, 'zonotopeOrder', 20, ...
                     'guardIntersect', method{1}, 'enclose', {method(2)});
    if isempty(method{2})
        options = setfield(rmfield(options, 'enclose'), 'guardOrder', 5);
    end
    theirs = speedsAtTheGuard(ball, square, options);
    for start = {mPolytope(square), mPolytope([0.95 1.05 0.95; -0.05 -0.05 0.05])}
        ours = speedsAtTheGuard(ball, start{1}, options);
        % The energy is kept until the ball lands.
        exact = -sqrt(2 * 9.81 * start{1}.V(1, :) + start{1}.V(2, :).^2);
        assert(ours(1) <= min(exact) && ours(2) >= max(exact), '%s misses a speed', method{1});
        assert(diff(ours) <= 1.02 * diff(theirs), '%s gives %s', method{1}, mat2str(ours));
    end
end
end

function speeds = speedsAtTheGuard(ball, start, options)
R = reach(ball, struct('R0', start, 'startLoc', 1, 'tFinal', 0.6), options);
after = interval(R(2).timePoint.set{1});
speeds = [after.sup(2), after.inf(2)] / -0.75;
end

function observers()
[A, C, corners] = deal([0 -0.5; 1 1], [-2 1], 0.1 * [-1 1 -1; -1 -1 1]);
system = linearSysDT(A, 1, [0; 0], C, [], [], eye(2), 1, 1);
states = [-1; 0.5];
for k = 1:11
    states(:, k + 1) = A * states(:, k) + corners(:, 1 + mod(k, 3));
end
params = struct('tFinal', 12, 'R0', mPolytope([-3 3 -3; -3 -3 3]), 'W', mPolytope(corners), ...
                'V', zonotope(0, 0.2), 'u', zeros(2, 12), 'y', C * states + 0.19 * sin(1:12));
boxes = setfield(setfield(params, 'R0', boxAround(params.R0)), 'W', boxAround(params.W));
for algorithm = {'FRad-A', 'FRad-B', 'FRad-C', 'VolMin-B'}
    options = struct('zonotopeOrder', 10, 'timeStep', 1, 'alg', algorithm{1});
    [ours, theirs] = deal(observe(system, params, options), observe(system, boxes, options));
    for k = 1:12
        assert(contains(mPolytope(ours.timePoint.set{k}), states(:, k)), '%s, step %d', algorithm{1}, k);
        assert(all(widthsOf(ours.timePoint.set{k}, eye(2)) <= 1.02 * widthsOf(theirs.timePoint.set{k}, eye(2))));
    end
end
raises('mrep:type', @() observe(system, params, setfield(options, 'alg', 'ESO-A')), 'ellipsoid');
raises('mrep:empty', @() observe(system, setfield(params, 'y', params.y + 99), options), 'measurement');
raises('mrep:dimension', @() intersectStrip(params.R0, C, [1; 1], 0));
end
