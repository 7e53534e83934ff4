function [farthest, farthestBoxed] = reach(showPicture)
% reach - exact reachable sets of a mass-spring chain with 100 states, as in examples/reach.c
%
% The chain starts with its inner or its outer half displaced, and a load may pull on any of the
% last four masses. Can the free end go too far?

[masses, dt, steps, safePosition] = deal(50, 0.05, 1000, 0.6);
coupling = toeplitz([-2, 1, zeros(1, masses - 2)]);
coupling(end, end) = -1;
velocity = [4 * dt * coupling, eye(masses) + 0.4 * dt * coupling];
A = [eye(masses, 2 * masses) + dt * velocity; velocity];

inner = 0.1 * ((1:2 * masses)' <= masses / 2);
outer = circshift(inner, masses / 2);
X0 = convHull(mrep.Polytope.fromBox(inner - 0.002, inner + 0.002), ...
              mrep.Polytope.fromBox(outer - 0.002, outer + 0.002));
forces = 0.02 * [zeros(masses - 4, 5); zeros(4, 1), eye(4)];
W = [dt^2 * eye(masses); dt * eye(masses)] * mrep.Polytope(forces);

freeEnd = (1:2 * masses)' == masses;
timer = tic();
sets = reachableSets(A, X0, W, steps);
farthest = max(mrep.Polytope.supportMany(sets, freeEnd));
elapsed = toc(timer);
loose = reachableSets(A, boxed(X0), boxed(W), steps);
farthestBoxed = max(mrep.Polytope.supportMany(loose, freeEnd));

verdicts = {'VIOLATED', 'SAFE'};
fprintf('%d basis vectors in the last set, %.0f ms\n', basisCount(sets{end}), 1e3 * elapsed);
fprintf('exact: the free end reaches %.4f m, so the bound of %g m is %s\n', ...
        farthest, safePosition, verdicts{1 + (farthest <= safePosition)});
fprintf('boxed: %.4f m, %.1f times looser\n', farthestBoxed, farthestBoxed / farthest);

if nargin == 0 || showPicture
    hold on
    for k = 1:100:steps + 1
        plot(loose{k}, [masses, 2 * masses], 'Color', [0.6 0.6 0.6]);
        plot(sets{k}, [masses, 2 * masses], 'b');
    end
    xlabel('position of the free end (m)');
    ylabel('velocity of the free end (m/s)');
end
end

function sets = reachableSets(A, X, W, steps)
% The sets share the images of W, so a step costs the same however long the loop has run.
sets = cell(1, steps + 1);
sets{1} = X;
for k = 1:steps
    sets{k + 1} = A * sets{k} + W;
end
end

function B = boxed(P)
[lower, upper] = bounds(P);
B = mrep.Polytope.fromBox(lower, upper);
end
