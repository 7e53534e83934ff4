function [V, facets] = faces(P, varargin)
% faces - the vertices, and a cell for each facet with the indices of those on it
%
% The facets are in the order of halfspaces. In three dimensions, the vertices of one go round
% it counter-clockwise from outside. A row that is a cap has just one vertex that it touches.
% Takes the options 'Tolerance' and 'Timeout' (see mrep.Polytope).
%
% Example:
%    P = mrep.Polytope([0 2 0; 0 0 2]);
%    [V, facets] = faces(cartProd(P, mrep.Polytope([0 1])))

[V, pairs] = mrep_mex('faces', P.id, mrep.internal.parseOptions(varargin));
counts = diff([0; find(diff([pairs(:, 1); Inf]))]);
facets = mat2cell(pairs(:, 2)' + 1, 1, counts(:)')';
end
