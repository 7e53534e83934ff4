function tests = test_cora_peers()
% test_cora_peers - what works with CORA's polytope works with an mPolytope, and means the same

tests = {@everyPairing, @noHullInSecret, @argumentsAreHonoured, @cutsInHighDimensions, ...
         @emptyResults, @likeAPolytope};
end

function S = bowTie()
S = polyZonotope([0; 0], eye(2), [], [1 1; 0 1]);
end

function sets = peers()
Z = zonotope([1; 0.5], [0.2 0.1; 0 0.2]);
sets = {Z, 20 * Z - [19; 9], interval([0; 0], [1; 1]), interval([0; -Inf], [1; Inf]), ...
        conZonotope([1; 1], [1 0 1; 0 1 1], [1 1 1], 0.5), zonoBundle({Z, Z + [0.1; 0]}), ...
        polytope([1 1; -1 0; 0 -1], [9; 1; 1]), polytope([1 -1], 0.5), polytope([1 0 1; 0 1 1]), ...
        polytope([1 0; -1 0], [0; -1]), polytope([], [], [1 1], 1), emptySet(2), fullspace(2), ...
        ellipsoid(0.01 * eye(2), [1; 0.5]), ellipsoid(100 * eye(2)), ...
        capsule([1; 0.5], [0.1; 0], 0.1), bowTie(), conPolyZono(bowTie()), [1; 0.5]};
end

function everyPairing()
[A, b] = deal([-1 0; 0 -1; 2 3], [0; 0; 6]);
names = {'plus', 'and', 'or', 'minkDiff', 'convHull', 'enclose', 'cartProd', 'contains', ...
         'isIntersecting', 'isequal', 'le', 'distance'};
[compared, faults] = deal(0, {});
for S = peers()
    for name = names
        for order = [1 2; 2 1]
            operands = {polytope(A, b), S{1}};
            try
                expected = summary(feval(name{1}, operands{order}));
            catch
                continue
            end
            operands{1} = mPolytope(A, b);
            try
                found = summary(feval(name{1}, operands{order}));
                near(found, expected, 1e-6);
                compared = compared + 1;
            catch problem
                faults{end + 1} = sprintf('%s(%s, %s): %s', name{1}, class(operands{order(1)}), ...
                                          class(operands{order(2)}), problem.message);
            end
        end
    end
end
assert(isempty(faults) && compared > 200, '%d compared\n%s', compared, strjoin(faults, '\n'));
end

function numbers = summary(result)
% A number stands for itself, and a set by its support in some directions.
if ~isa(result, 'contSet')
    numbers = min(double(result), 1e9);
elseif any(strcmp(class(result), {'polyZonotope', 'conPolyZono', 'ellipsoid'}))
    % These are enclosures, or have only a bound for a support, and the order of the rows changes them.
    numbers = [dim(result), double(class(result))];
else
    dirs = [eye(dim(result)), -eye(dim(result)), sin((1:dim(result))' * [1 2 4])];
    numbers = min(arrayfun(@(j) supportFunc(result, dirs(:, j)), 1:size(dirs, 2)), 1e9);
    % CORA's difference of a set of vertices can have a negative width, where it is empty.
    if numbers(1) + numbers(dim(result) + 1) < -1e-6
        numbers = [];
    end
end
end

function noHullInSecret()
[square, P] = deal(mPolytope(interval([-1; -1], [1; 1])), mPolytope([0 2 0; 0 0 2]));
assert(mPolytope(bowTie()) == square && contains(square, bowTie()) && P ~= bowTie());
raises('mrep:type', @() isequal(square, bowTie()), 'may not be convex');
raises('mrep:type', @() isequal(bowTie(), square), 'may not be convex');
assert(P == polyZonotope(P) && square == polyZonotope(zonotope([0; 0], eye(2))));
for R = {cartProd(P, bowTie()), cartProd(bowTie(), P), bowTie() + P, P + bowTie()}
    assert(isa(R{1}, 'polyZonotope'));
end
end

function argumentsAreHonoured()
P = mPolytope([-1 1 1; 0 2 -2]);
inner = zonotope(P, 'inner');
assert(all(contains(P, vertices(inner))) && volume(inner) > 0.5 && contains(zonotope(P), P));
raises('mrep:value', @() zonotope(P, 'exact'));
near(volume(zonotope(P + (-P), 'exact')), 24);
raises('mrep:argument', @() zonotope(P, 'within'));
raises('mrep:argument', @() interval(P, 'inner'));
raises('mrep:argument', @() compact(P, 'fewer'));
near([center(P, 'avg'), center(P, 'chebyshev')], [1 / 3, 3 - 2 * sqrt(2); 0, 0]);
near(distance(P, [2 4; 0 0]), [1 3]);
sliver = [1 0; 0 1e-6] * P;
[solid, subspace] = isFullDim(sliver, 1e-4);
assert(isFullDim(sliver) && ~solid && abs(subspace(1)) > 0.999999);
near(mean(randPoint(P, 4000, 'uniform'), 2), [1 / 3; 0], 0.06);
end

function cutsInHighDimensions()
n = 60;
cube = interval(zeros(n, 1), ones(n, 1));
H = polytope([eye(n); -eye(n); ones(1, n)], [ones(n, 1); zeros(n, 1); 30.5]);
cZ = conZonotope(zeros(n, 1), eye(n), ones(1, n), 30.5);
for P = {mPolytope(H), mPolytope(cZ), mPolytope(cube) & polytope(ones(1, n), 30.5), ...
         zonotope(cube) & mPolytope(H)}
    near(supportFunc(P{1}, ones(n, 1)), 30.5, 1e-10);
    assert(contains(P{1}, center(P{1})) && ~representsa(P{1}, 'zonotope'));
end
assert(contains(H, mPolytope(H)) && ~contains(H, mPolytope(H) + 1e-7 * ones(n, 1)));
near(supportFunc(minkDiff(H, mPolytope(0.1 * cube)), ones(n, 1)), 24.5, 1e-10);
[res, Z] = representsa(mPolytope(zonotope(ones(n, 1), [eye(n), ones(n, 1)])), 'zonotope');
assert(res && size(Z.G, 2) == n + 1);
end

function emptyResults()
P = mPolytope([0 2 0; 0 0 2]);
for R = {P & (P + [5; 0]), polytope([1 0], -1) & P, minkDiff(P, 2 * P), P & [3; 3]}
    assert(isa(R{1}, 'emptySet') && dim(R{1}) == 2);
end
raises('mrep:empty', @() mPolytope([1; -1], [0; -1]));
raises('mrep:empty', @() mPolytope(emptySet(2)));
end

function likeAPolytope()
P = mPolytope(mPolytope.enclosePoints([0 2 0 0.5; 0 0 2 0.5; 1 1 1 1]));
near(P.V, [0 2 0; 0 0 2; 1 1 1]);
near(sort(P.b), [0; 0; sqrt(2)]);
near(P.be / P.Ae(3), 1);
assert(size(P.A, 1) == 3 && box(P) == interval([0; 0; 1], [2; 2; 1]));
assert(~representsa(P, 'hyperplane') && representsa(P, 'conHyperplane'));
[~, subspace] = isFullDim(P);
near(subspace * subspace', diag([1 1 0]));
assert(contains(lift(P, 4, [4 1 2]), [2; 1; 1e6; 0]) && isa(lift(P, 3, [2 3 1]), 'mPolytope'));
near(supportFunc(projectHighDim(P, 4, [4 1 2]), [0; 1; 1; 1]), 3);
near(boundaryPoint(P, [1; 0; 0], [0; 1; 1]), [1; 1; 1]);
assert(dim(mPolytope.generateRandom('Dimension', 3)) == 3);
near(supportFunc(interval(0.9 * eye(3), 1.1 * eye(3)) * P, [1; 0; 0]), 2.2);
end
