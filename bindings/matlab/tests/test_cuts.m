function tests = test_cuts()
% test_cuts - cuts and measures against closed forms

tests = {@cuts, @emptyIsAnEmptyArray, @highDimensions, @centres, @facesAndZonotopes, @samples, ...
         @everyLongCallTakesATimeout, @enclosures, @infinityIsNoBound, @scalingFactors, ...
         @noArraysOfSets, @columnsArePoints, @windowsTargets};
end

function P = triangle()
P = mrep.Polytope([0 2 0; 0 0 2]);
end

function cuts()
P = triangle();
half = cut(P, [1 -1], 0);
near([volume(half), constraintCount(half), dim(uncut(half))], [1 1 3]);
near(supportFunc(cut(P, [], [], [1 -1], 0), [1; 0], 'range', 'Timeout', 10), [0 1]);
near([volume(P & (P + [1; 0])), volume(minkDiff(P, 0.5 * P)), volume(cut(P, [], []))], [0.5 0.5 2]);
assert(isequal([1; 1] & P, [1; 1]) && isequal(minkDiff(P, [1 0]), P - [1; 0]));
raises('mrep:dimension', @() cut(P, [1 1 1], 0));
raises('mrep:dimension', @() cut(P, [1 1], [0 0]));
raises('mrep:unbounded', @() mrep.Polytope.fromConstraints([1 0], 1));
raises('mrep:cancelled', @() supportFunc(half, [1; 0], 'upper', 'Timeout', 0));
end

function emptyIsAnEmptyArray()
P = triangle();
for R = {cut(P, [1 0], -1), P & (P + [3; 0]), minkDiff(P, 2 * P), P & [], ...
         mrep.Polytope.fromConstraints([1; -1], [0; -1])}
    assert(isnumeric(R{1}) && isequal(size(R{1}), [0 0]));
end
end

function highDimensions()
P = mrep.Polytope.fromConstraints([eye(80); -eye(80); ones(1, 80)], [ones(80, 1); zeros(80, 1); 40.5]);
near([supportFunc(P, ones(80, 1)), ray(P, zeros(80, 1), ones(80, 1))], [40.5, 40.5 / 80], 1e-10);
assert(contains(P, center(P)));
end

function centres()
[P, radius] = deal(triangle(), 2 - sqrt(2));
[c, found] = inscribedBall(P);
near([c, center(P), center(P, 'chebyshev', 'Timeout', 10), [found; found]], repmat(radius, 2, 4));
near([centroid(P), center(convHull(P, [0.1; 0.1]), 'avg')], repmat(2 / 3, 2, 2));
near(ray(P, [0.5 0.5], [1 -1; 1 0]), [0.5 0.5]);
raises('mrep:argument', @() center(P, 'median'));
end

function facesAndZonotopes()
prism = cartProd(triangle(), mrep.Polytope([0 1]));
[V, facets] = faces(prism);
[A, b] = halfspaces(prism);
near(sort(cellfun(@numel, facets)), [3; 3; 4; 4; 4]);
for i = 1:5
    near(A(i, :) * V(:, facets{i}), repmat(b(i), size(facets{i})));
end
[~, facets] = faces(mrep.Polytope([1; 2]));
assert(isempty(facets));
[c, G] = getZonotope(triangle() + (-triangle()));
near([c, sum(abs(G), 2)], [0 2; 0 2]);
raises('mrep:value', @() getZonotope(triangle()));
end

function samples()
P = triangle();
near(mean(randPoint(P, 20000, 'uniform', 1, 'Timeout', 10), 2), [2; 2] / 3, 0.015);
for type = {'standard', 'uniform', 'extreme'}
    drawn = @(seed) randPoint(P, 30, type{1}, seed);
    assert(isequal(drawn(1), drawn(1)) && ~isequal(drawn(1), drawn(2)));
end
end

function enclosures()
% The triangle lies in the square of its two short sides, and parallel generators merge without loss.
[c, G] = getZonotope(enclosingZonotope(triangle(), 3));
near([c, G * G'], [1 1 0; 1 0 1]);
square = overapproximate(mrep.Polytope.fromZonotope([0; 0], [1 0 2 0; 0 1 0 3]), 2);
near([basisCount(square), supportFunc(square, [1 0 1; 0 1 1])], [2 3 4 7], 1e-9);
half = cut(triangle() + square, [1 -1], 0);
assert(contains(overapproximate(half, 4, 'Timeout', 100), half));
for enclose = {@overapproximate, @enclosingZonotope}
    raises('mrep:value', @() enclose{1}(half, 1));
    raises('mrep:value', @() enclose{1}(half, 2.5));
    raises('mrep:cancelled', @() enclose{1}(half, 2, 'Timeout', 0));
end
end

function infinityIsNoBound()
[A, b, square] = deal([-eye(2); 1 1; 1 0], [0; 0; 1; Inf], mrep.Polytope.fromBox([-1; -1], [1; 1]));
for make = {@(A, b) mrep.Polytope.fromConstraints(A, b), @(A, b) cut(square, A, b), ...
            @(A, b) mrep.Polytope.fromHalfspaces(A, b)}
    near(volume(make{1}(A, b)), 0.5);
    raises('mrep:value', @() make{1}(A, [0; 0; 1; -Inf]));
    raises('mrep:value', @() make{1}(A, [0; 0; 1; NaN]));
    raises('mrep:value', @() make{1}([A; Inf 0], [b; 1]));
end
near(volume(cut(square, [1 1], Inf)), 4);
raises('mrep:unbounded', @() mrep.Polytope.fromConstraints(A, [0; 0; Inf; 1]));
raises('mrep:unbounded', @() mrep.Polytope.fromHalfspaces(A, [0; 0; Inf; 1]));
for offset = [Inf, -Inf, NaN]
    raises('mrep:value', @() cut(square, A, b, [1 0], offset));
    raises('mrep:value', @() mrep.Polytope.fromHalfspaces(A, b, [1 0], offset));
end
end

function scalingFactors()
square = mrep.Polytope.fromBox([-1; -1], [1; 1]);
near(scalingToHold(square, triangle(), [0.5; 0]), 3);
assert(scalingToHold(triangle(), square, [0; 0]) == Inf);
cube = mrep.Polytope.fromBox(-ones(8, 1), ones(8, 1));
near(scalingToHold(cube, 0.5 * cube + 2 * eye(8, 1), zeros(8, 1)), 2.5, 2.5e-6);
raises('mrep:value', @() scalingToHold(square, triangle(), [2; 0]), 'outside');
raises('mrep:dimension', @() scalingToHold(square, cube, [0; 0]));
raises('mrep:cancelled', @() scalingToHold(cube, cube, zeros(8, 1), 'Timeout', 0));
end

function everyLongCallTakesATimeout()
P = cut(triangle(), [1 -1], 0);
calls = {@(varargin) bounds(P, varargin{:}), @(varargin) getM(P, varargin{:}), ...
         @(varargin) getZ(P, varargin{:}), @(varargin) reduce(P, 2, varargin{:}), ...
         @(varargin) reduce(P, 'girard', varargin{:}), @(varargin) reduce(P, 'girard', 1, varargin{:}), ...
         @(varargin) evaluate(triangle(), [1; 0.5], varargin{:}), ...
         @(varargin) erodeHalfspaces(P, [1 2], 9, varargin{:}), ...
         @(varargin) randPoint(P, 3, 'standard', 7, varargin{:}), ...
         @(varargin) randPoint(P, 3, 'extreme', 7, varargin{:}), ...
         @(varargin) randPoint(P, 'all', 'extreme', varargin{:}), ...
         @(varargin) mrep.Polytope.supportMany({P, P + P}, eye(2), varargin{:}), ...
         @(varargin) mrep.Polytope.deserialize(serialize(P), varargin{:})};
for call = calls
    assert(isequal(call{1}('Timeout', 100), call{1}()));
    raises('mrep:cancelled', @() call{1}('Timeout', 0));
    raises('mrep:argument', @() call{1}('Deadline', 1));
end
end

function A = assigned(A, index, P)
A(index) = P;
end

function noArraysOfSets()
[P, Q] = deal(mrep.Polytope([0 1]), mrep.Polytope([0 10]));
raises('mrep:type', @() assigned(P, 2, Q), 'cell array');
raises('mrep:type', @() horzcat(P, Q), 'cell array');
raises('mrep:type', @() vertcat(P, Q), 'cell array');
raises('mrep:type', @() cat(3, P, Q), 'cell array');
near(supportFunc(assigned(P, 1, Q), 1), 10);
raises('mrep:argument', @() mrep_mex('minkowski_sum', P.id, Q.id, Q.id), 'too many');
raises('mrep:argument', @() mrep_mex('dim', P.id, Q.id), 'too many');
raises('mrep:argument', @() mrep_mex('version', 1), 'too many');
end

function columnsArePoints()
[val, x] = distance(triangle(), [-1 3; 0 0]);
near([val; x], [1 1; 0 2; 0 0]);
raises('mrep:dimension', @() triangle() & [0 1; 0 1], 'one point');
end

function windowsTargets()
[triple, libraries] = mrep.internal.windowsTarget('MinGW64 Compiler (C)');
assert(strcmp(libraries{1}, fullfile(triple, 'release', 'libmrep.a')) && any(regexp(triple, 'gnu$')));
[triple, libraries] = mrep.internal.windowsTarget('Microsoft Visual C++ 2022 (C)');
assert(strcmp(libraries{1}, fullfile(triple, 'release', 'mrep.lib')) && any(regexp(triple, 'msvc$')));
raises('mrep:build', @() mrep.internal.windowsTarget(''), 'mex -setup');
end
