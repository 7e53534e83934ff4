function tests = test_cora()
% test_cora - the adapter, against a real CORA

tests = {@fromCora, @toCora, @enclosures, @dispatch, @support, @containment, @specifications, ...
         @kinds, @others, @drawing, @polyhedra};
end

function P = triangle()
P = mPolytope([0 2 0; 0 0 2]);
end

function expect(P, area, right)
assert(isa(P, 'mPolytope'));
near([volume(P), supportFunc(P, [1; 0])], [area, right]);
end

function fromCora()
expect(mPolytope(interval([0; 0], [2; 3])), 6, 2);
expect(mPolytope(zonotope([1; 1], [1 0 1; 0 1 1])), 12, 3);
expect(mPolytope(polytope([0 2 0; 0 0 2])), 2, 2);
expect(mPolytope(polytope([-eye(2); 1 1], [0; 0; 3])), 4.5, 3);
expect(mPolytope(polytope(-eye(2), [0; 0], [1 1], 3)), 0, 3);
expect(mPolytope(-eye(2), [0; 0], [1 1], 3), 0, 3);
expect(mPolytope(polyZonotope([0; 0], eye(2), [1; 0], [1 1; 0 1])), 8, 2);
raises('mrep:value', @() mPolytope(polyZonotope([0; 0], eye(2), [], [1 2])));
raises('mrep:unbounded', @() mPolytope(polytope([1 0], 1)));
end

function toCora()
P = convHull(triangle(), interval([-1; -1], [1; 1]));
for convert = {@polytope, @polyZonotope, @conZonotope}
    S = convert{1}(P);
    assert(isa(S, func2str(convert{1})));
    expect(mPolytope(S), 6, 2);
end
end

function enclosures()
I = interval(triangle());
near([I.inf, I.sup], [0 2; 0 2]);
expect(mPolytope(zonotope(triangle())), 4, 2);
expect(mPolytope(zonotope(mPolytope(zonotope([1; 1], [1 0 1; 0 1 1])))), 12, 3);
end

function dispatch()
P = triangle();
for S = {zonotope([0; 0], eye(2)), interval([-1; -1], [1; 1]), polytope([1 1 -1 -1; 1 -1 1 -1]), ...
         conZonotope([0; 0], eye(2))}
    expect(S{1} + P, 14, 3);
    expect(P + S{1}, 14, 3);
    expect(convHull(S{1}, P), 6, 2);
    expect(project(cartProd(P, S{1}), [4 1]), 4, 1);
    expect(project(cartProd(S{1}, P), [1 3]), 4, 1);
    assert(isIntersecting(S{1}, P) && ~isIntersecting(P + [3; 3], S{1}));
    assert(contains(S{1}, 0.5 * P) && ~contains(S{1}, P) && contains(P + S{1}, S{1}));
end
expect([1; 0] + [1 5; 0 3] * P * 2 - [2; 0], 24, 19);
expect(-P, 2, 0);
expect(convHull(P, [2; 2]), 4, 2);
expect(convHull(P, {[2; 2], P}), 4, 2);
assert(isa(P + polyZonotope([0; 0], eye(2), [], [1 2]), 'polyZonotope'));
end

function support()
[val, x] = supportFunc(triangle(), [-1 3]);
near([val; x], [6; 0; 2]);
near(supportFunc(triangle(), [-1; 3], 'lower'), -2);
range = supportFunc(triangle(), [-1; 3], 'range');
near([range.inf, range.sup], [-2 6]);
end

function containment()
P = mPolytope(zonotope([1; 1], eye(2)));
[res, cert, scaling] = contains(P, [1.5 4; 1 1]);
near([res; cert; scaling], [1 0; 1 1; 0.5 3], 1e-5);
[res, cert, scaling] = contains(P, interval([0; 0], [3; 1]));
near([res, cert, scaling], [0 1 2], 1e-5);
assert(contains(P, [2.01; 1], 'exact', 0.02) && ~contains(P, [2.01; 1]));
end

function specifications()
P = cartProd(triangle(), interval(zeros(98, 1), ones(98, 1)));
beyond = @(x, y) polytope(-eye(2, 100), -[x; y]);
assert(isIntersecting(P, beyond(0.9, 0.9)) && ~isIntersecting(beyond(1.1, 1.1), P));
assert(contains(beyond(0, 0), P) && ~contains(beyond(0.1, 0), P));
assert(isIntersecting(P, polytope([], [], ones(1, 100), 100)));
assert(~isIntersecting(P, polytope([], [], ones(1, 100), 100.1)));
end

function kinds()
[P, Z] = deal(triangle(), mPolytope([0 1 2 1; 0 0 1 1]));
assert(~isemptyobject(P) && isBounded(P) && isFullDim(P) && ~isFullDim([1 1; 1 1] * P));
types = {'emptySet', 'origin', 'point', 'interval', 'zonotope', 'polytope', 'convexSet'};
is = @(S) cellfun(@(type) representsa(S, type), types);
near([is(P); is(Z); is(0 * P + [1; 1]); is(0 * P)], ...
     [0 0 0 0 0 1 1; 0 0 0 0 1 1 1; 0 0 1 1 1 1 1; 0 1 1 1 1 1 1]);
[~, S] = representsa(Z, 'zonotope');
near(S.c, [1; 0.5]);
end

function others()
P = triangle();
near(vertices(P), [0 2 0; 0 0 2]);
assert(all(contains(P, [randPoint(P, 10), randPoint(P, 3, 'extreme'), center(P)])));
expect(reduce(P + P + [1 1; 0 1] * P, 'girard', 1), 36, 6);
assert(P + P == 2 * copy(P) && P ~= -P);
compacted = compact(P + P);
assert(basisCount(compacted.core) == 2 && ~isempty(strfind(evalc('display(P)'), 'mPolytope')));
end

function drawing()
window = figure();
closing = onCleanup(@() close(window));
han = plot(cartProd(7, triangle()), [2 3], 'r');
near([get(han, 'XData'); get(han, 'YData')], [0 2 0 0; 0 0 2 0]);
end

function polyhedra()
H = mrep.Polyhedron(polytope([2 0 0; -1 0 0], [2; 1], [0 1 -1], 3));
assert(isequal({H.A, H.b, H.Ae, H.be}, {[2 0 0; -1 0 0], [2; 1], [0 1 -1], 3}));
S = polytope(H & mrep.Polyhedron([0 1 0], Inf));
assert(isa(S, 'polytope') && isequal({S.A, S.b, S.Ae, S.be}, {H.A, H.b, H.Ae, H.be}));
assert(contains(H, polytope([eye(3); -eye(3)], [1; 3; 0; 0; -3; 0])));
near(supportFunc(mrep.Polyhedron(polytope([0 2 0; 0 0 2])), [1; 2]), 4, 1e-9);
near(supportFunc(mrep.maximalInvariantSet([0 0.5; 0 0.5], polytope([1 0; -1 0], [1; 1])), [0; 1]), 2);
assert(dim(polytope(mrep.Polyhedron(zeros(0, 3), []))) == 3);
end
