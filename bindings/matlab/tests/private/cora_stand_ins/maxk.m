function [most, places] = maxk(x, count)
% maxk - stands in for MATLAB's function, for a vector

[most, places] = sort(x, 'descend');
[most, places] = deal(most(1:min(count, end)), places(1:min(count, end)));
end
