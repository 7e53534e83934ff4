function useCora(folder)
% useCora - puts mPolytope on the path, and lets CORA's algorithms take one
%
% Call it once CORA is on the path, or give it CORA's folder to add. It changes no file of CORA.
% A getMembers and a validateOptions of ours go before CORA's on the path, and call them. The first
% adds our class to CORA's lists, and the second hands a zonotope to an algorithm that needs one.
%
% Example with CORA:
%    mrep.useCora()

toolbox = fileparts(fileparts(mfilename('fullpath')));
if nargin > 0
    addpath(genpath(folder));
end
addpath(toolbox, fullfile(toolbox, 'cora'));
mrep.internal.corasOwn();
end
