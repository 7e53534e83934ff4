function tests = test_answers()
% test_answers - every method, on sets whose answers are known in closed form

tests = {@constructors, @operations, @support, @questions, @exports, @sampling, @settings, ...
         @plots, @mainExample};
end

function P = triangle()
P = mrep.Polytope([0 2 0; 0 0 2]);
end

function Q = square()
Q = mrep.Polytope.fromBox([-1; -1], [1; 1]);
end

function expect(P, h, area, right)
near([dim(P), basisCount(P), volume(P), supportFunc(P, [1; 0])], [2, h, area, right]);
end

function constructors()
expect(mrep.Polytope(triangle()), 2, 2, 2);
expect(mrep.Polytope.fromZonotope([1; 1], eye(2)), 2, 4, 2);
expect(mrep.Polytope.fromZonotope([1; 1], []), 0, 0, 1);
expect(mrep.Polytope.fromChain([1; 1], eye(2)), 2, 0.5, 2);
expect(mrep.Polytope.fromSegments(zeros(2), eye(2)), 2, 1, 1);
expect(mrep.Polytope.fromM([1; 1], eye(2), eye(2)), 2, 1, 2);
expect(mrep.Polytope.fromZ([1; 1], eye(2), eye(2), 'Tolerance', 0), 2, 4, 2);
expect(mrep.Polytope.fromHalfspaces([-eye(2); 1 1], [0; 0; 3]), 2, 4.5, 3);
expect(mrep.Polytope.fromHalfspaces(-eye(2), [0; 0], [1 1], 3, 'Timeout', 60), 1, 0, 3);
end

function operations()
[P, Q] = deal(triangle(), square());
expect(P + Q, 4, 14, 3);
expect([1; 0] + P + [2; 0], 2, 2, 5);
expect(P - [1; 0], 2, 2, 1);
expect([1; 0] - P, 2, 2, 1);
expect(-P, 2, 2, 0);
expect([1 5; 0 3] * P, 2, 6, 10);
expect(2 * P * 3, 2, 72, 12);
expect(convHull(P, Q), 5, 6, 2);
expect(convHull([2; 2], P, 'exact'), 3, 4, 2);
expect(convHull(convHull(P), {-P, [0; 0]}), 6, 8, 2);
expect(project(cartProd(P, Q), [4 1]), 4, 4, 1);
expect(project(cartProd([7; 8], P), [false true true false]), 2, 0, 8);
expect(toChain(Q), 3, 4, 1);
expect(compact(Q + Q, 'all'), 2, 16, 2);
expect(reduce(P + Q, 2), 2, 16, 3);
expect(reduce(P + Q + Q, 'girard', 2), 4, 34, 4);
assert(isChain(P) && ~isChain(Q) && factorCount(convHull(Q, Q)) == 5);
for i = 1:100
    P = P + P;
end
assert(basisCount(P) == Inf && contains(P, [1; 1]) && locate(P, [1; 1]));
end

function support()
P = triangle();
[val, x] = supportFunc(P, [1 -1; 0 3]);
near([val; x], [2 6; 2 0; 0 2]);
[val, x] = supportFunc(P, [-1; 3], 'lower');
near([val; x], [-2; 2; 0]);
[val, x] = supportFunc(P, [-1; 3], 'range');
near([val; x], [-2 6; 2 0; 0 2]);
near(supportFunc(P, [1 -1; 0 3], 'range'), [0 2; -2 6]);
near(mrep.Polytope.supportMany({P, square()}, [1 -1 -1; 0 3 -1]), [2 1; 6 4; 0 2]);
[lower, upper] = bounds(P);
near([lower, upper], [0 2; 0 2]);
near(evaluate(P, [0 0.5; 1 0.5]), [2 0.5; 0 1]);
near(erodeHalfspaces(P, [1 0; -1 3; -1 -1], [5 5 5]), [3; -1; 5]);
end

function questions()
[P, Q] = deal(triangle(), square());
assert(isequal(contains(P, [1 1; 1 1.01]), [true false]));
assert(contains(P, [1; 1.01], 'Tolerance', 0.01) && contains(P, [1; 1.01], 'exact', 0.01));
assert(~contains(P, [1; 1.03], 'exact', 0.01));
assert(contains(2 * Q, P) && ~contains(Q, P) && contains(Q, P, 'exact', 1));
assert(isIntersecting(P, Q) && ~isIntersecting(P, Q + [3; 3]) && isIntersecting([1; 1], P));
assert(isIntersecting(P, Q + [3; 3], 'exact', 1) && ~isIntersecting(P, [2; 2]));
assert(isequal(P + P, 2 * P) && ~isequal(P, Q) && ~isequal(P, 1));
[inside, factors, separator] = locate(P, [0.5; 1]);
assert(inside && isempty(separator));
near(evaluate(P, factors), [0.5; 1], 1e-9);
[inside, factors, separator] = locate(P, [1.5; 1.5]);
assert(~inside && isempty(factors) && separator' * [1.5; 1.5] > supportFunc(P, separator));
[val, x, y] = distance(P, Q + [3; 3]);
near([val; x; y], [sqrt(2); 1; 1; 2; 2]);
near(distance([6 3], P), 5);
near(affineDim(cartProd(P, 1)), 2);
end

function exports()
P = triangle();
[s, B, E] = getM(P);
near([s, B, E], [0 -2 2 1 0; 2 0 -2 1 1]);
near(getM(P), s);
[s, B, e] = getChain(P);
near([s, B, e], [0 -2 2 0; 2 0 -2 0]);
[c, G, E] = getZ(square());
near([c, G, E], [0 1 0 1 0; 0 0 1 0 1]);
[c, G, A, b] = getLifted(P);
assert(issparse(A));
near([c, G; b, full(A)], [0 0 2 0; 0 0 0 2; 1 1 1 1]);
near(vertices(P), [0 2 0; 0 0 2]);
[A, b, Ae, be] = halfspaces(cartProd(P, 5));
near([A, b], [0 -1 0 0; sqrt([0.5 0.5 0 2]); -1 0 0 0]);
near(abs([Ae, be]), [0 0 1 5]);
[A, b] = halfspaces(cartProd(P, 5));
assert(isequal(mrep.Polytope.fromHalfspaces(A, b), cartProd(P, 5)));
assert(strcmp(strtrim(evalc('disp(P)')), ...
              'mrep.Polytope in 2 dimensions, with 2 basis vectors and 2 factors'));
end

function sampling()
P = triangle();
X = randPoint(P, 50);
assert(isequal(size(X), [2 50]) && all(X(:) >= 0) && all(sum(X) <= 2));
assert(~isequal(X, randPoint(P, 50)) && isequal(size(randPoint(P)), [2 1]));
near(randPoint(P, 3, 'standard', 7), randPoint(P, 3, 'standard', 7), 0);
near(randPoint(P, 'all', 'extreme'), vertices(P));
assert(all(ismember(randPoint(P, 20, 'extreme')', vertices(P)', 'rows')));
end

function settings()
assert(any(strcmp(mrep.simd(), {'avx512', 'avx2', 'neon', 'portable'})));
assert(~isempty(regexp(mrep.version(), '^\d+\.\d+\.\d+$', 'once')));
P = mrep.Polytope(ones(2, 1000));
mrep.setThreads(1);
mrep.setMemoryLimit(1000);
restore = onCleanup(@() cellfun(@(set) set(0), {@mrep.setMemoryLimit, @mrep.setThreads}));
raises('mrep:limit', @() 2 * P, 'limit of 1000');
end

function plots()
window = figure();
closing = onCleanup(@() close(window));
han = plot(cartProd(7, triangle()), [2 3], 'r', 'LineWidth', 2);
near([get(han, 'XData'); get(han, 'YData')], [0 2 0 0; 0 0 2 0]);
near([get(han, 'Color'), get(han, 'LineWidth')], [1 0 0 2]);
near(get(plot(triangle(), 1), 'XData'), [0 2 0]);
assert(strcmp(get(plot(0 * triangle()), 'Marker'), '.'));

% A prism has two triangles and three rectangles, whose sides are edges and not diagonals.
prism = cartProd(triangle(), mrep.Polytope([0 1]));
han = plot(prism, 1:3);
steps = diff([get(han, 'XData'); get(han, 'YData'); get(han, 'ZData')], 1, 2);
near(sum(sqrt(sum(steps(:, ~isnan(steps(1, :))).^2))), 2 * (3 + 2 * (4 + sqrt(8))));
han = plot(prism, 1:3, 'FaceColor', 'b');
assert(isequal(size(get(han, 'Faces')), [5 4]) && isequal(get(han, 'FaceColor'), [0 0 1]));
assert(isequal(size(get(plot(cartProd(square(), 1), 1:3, 'FaceColor', 'b'), 'Faces')), [1 4]));
end

function mainExample()
window = figure();
closing = onCleanup(@() close(window));
% The adjoint recurrence gives this value, in tests/native/main.rs.
near(reach(), 0.4873, 5e-5);
assert(numel(findobj(window, 'Type', 'line')) == 22);
end
